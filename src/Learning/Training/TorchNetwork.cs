using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Model;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace FairTS.Learning;

/// <summary>A <see cref="Network"/> in TorchSharp, with its optimizer.</summary>
internal sealed class TorchNetwork : IDisposable
{
    private readonly int[] _sizes;
    private readonly Parameter _weights;
    private readonly Optimizer _optimizer;

    /// <param name="adam">False for plain gradient steps.</param>
    /// <exception cref="InvalidOperationException">libtorch cannot be loaded.</exception>
    public TorchNetwork(int[] sizes, float[] weights, bool adam = true)
    {
        LoadLibTorch();
        _sizes = sizes;
        _weights = nn.Parameter(tensor(weights));
        _optimizer = new Optimizer(_weights, adam);
    }

    /// <summary>Null if every weight may change; or else 1 for each that may, and 0 for the rest.</summary>
    public float[]? Unfrozen { get; init; }

    public float[] Weights => [.. _weights.data<float>()];

    /// <summary>
    /// He's initialisation from our own generator, as TorchSharp's seed is shared by the whole
    /// process.
    /// </summary>
    /// <param name="lastLayerScale">Below 1 for a policy that starts out nearly uniform.</param>
    public static float[] InitialWeights(int[] sizes, long seed, double lastLayerScale = 0.1)
    {
        var random = new SeededRandom(seed);
        var weights = new List<float>();
        for (var layer = 1; layer < sizes.Length; layer++)
        {
            var scale = Math.Sqrt(2.0 / sizes[layer - 1]) * (layer == sizes.Length - 1 ? lastLayerScale : 1);
            for (var weight = 0; weight < sizes[layer - 1] * sizes[layer]; weight++)
                weights.Add((float)(scale * random.NextGaussian()));
            weights.AddRange(new float[sizes[layer]]);
        }

        return [.. weights];
    }

    /// <summary>One row of outputs per row of inputs. Call it inside a dispose scope.</summary>
    public Tensor Forward(Tensor rows)
    {
        var offset = 0L;
        for (var layer = 1; layer < _sizes.Length; layer++)
        {
            long inputs = _sizes[layer - 1];
            long outputs = _sizes[layer];
            var weight = _weights.narrow(0, offset, inputs * outputs).view(outputs, inputs);
            var bias = _weights.narrow(0, offset + inputs * outputs, outputs);
            rows = nn.functional.linear(rows, weight, bias);
            rows = layer < _sizes.Length - 1 ? rows.relu_() : rows;
            offset += (inputs + 1) * outputs;
        }

        return rows;
    }

    /// <summary>Takes one step down a loss. Call it inside a dispose scope.</summary>
    public void Descend(Tensor loss, double learningRate)
    {
        _weights.grad()?.zero_();
        loss.backward();
        var gradient = _weights.grad()!;
        if (Unfrozen is not null)
            gradient.mul_(tensor(Unfrozen));
        _optimizer.Step(gradient, learningRate);
    }

    public void Dispose()
    {
        _optimizer.Dispose();
        _weights.Dispose();
    }

    private static void LoadLibTorch()
    {
        try
        {
            // TorchSharp prints a long trace before it throws.
            using var muted = new MutedStdout();

            // One thread keeps sums in one order, and leaves the other cores to the episodes.
            set_num_threads(1);
        }
        catch (Exception failure)
            when (failure is TypeInitializationException or DllNotFoundException or NotSupportedException)
        {
            throw new InvalidOperationException(
                "training needs libtorch, which is missing or does not load here (there is none for linux-arm64); "
                + "scheduling works without it",
                failure);
        }
    }
}
