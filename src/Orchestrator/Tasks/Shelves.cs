namespace FairTS.Orchestrator.Tasks;

/// <summary>
/// Numbered places for values. It grows by a shelf at a time, so that nothing is ever copied.
/// </summary>
internal sealed class Shelves<T>
    where T : struct
{
    // Few enough that a shelf is no large object: making those sets off full collections.
    private const int PlacesPerShelf = 64;

    private readonly List<T[]> _shelves = [];
    private readonly Stack<int> _vacated = new();
    private int _everUsed;

    public ref T this[int place] => ref _shelves[place / PlacesPerShelf][place % PlacesPerShelf];

    /// <returns>The value's place. Until one is removed, they count up from 0.</returns>
    public int Add(in T value)
    {
        if (!_vacated.TryPop(out var place))
            place = _everUsed++;
        if (place == _shelves.Count * PlacesPerShelf)
            _shelves.Add(new T[PlacesPerShelf]);
        this[place] = value;
        return place;
    }

    public void Remove(int place)
    {
        this[place] = default;
        _vacated.Push(place);
    }
}
