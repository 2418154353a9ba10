using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FairTS.Scheduling.Inference;

/// <summary>
/// Fully connected layers with ReLU between them, for serving without TorchSharp. It is immutable
/// and allocates nothing.
/// </summary>
/// <remarks>
/// Each output is summed in the order of the inputs, so the result does not depend on the
/// processor's vector width.
/// </remarks>
internal sealed class Network
{
    public const int MaxWidth = 4096;

    private readonly Layer[] _layers;
    private readonly int _widest;

    /// <param name="sizes">The number of inputs, then the width of each layer.</param>
    /// <param name="weights">
    /// For each layer, TorchSharp's <c>Linear</c> weight (outputs by inputs) and then its bias.
    /// </param>
    /// <exception cref="BadInputException">The number of weights does not match the sizes.</exception>
    public Network(int[] sizes, float[] weights)
    {
        if (sizes.Skip(1).Any(size => size is < 1 or > MaxWidth) || weights.Length != WeightCount(sizes))
            throw new BadInputException(
                $"the model has {weights.Length} weights, but a {string.Join('-', sizes)} network has {WeightCount(sizes)}");
        _layers = new Layer[sizes.Length - 1];
        for (int i = 0, offset = 0; i < _layers.Length; offset += (sizes[i] + 1) * sizes[i + 1], i++)
            _layers[i] = new Layer(sizes[i], sizes[i + 1], weights.AsSpan(offset));
        _widest = _layers.Max(layer => layer.Padded);
    }

    public static long WeightCount(int[] sizes) =>
        sizes.Zip(sizes.Skip(1), (inputs, outputs) => (inputs + 1L) * outputs).Sum();

    public void Forward(ReadOnlySpan<float> input, Span<float> output)
    {
        Span<float> current = stackalloc float[_widest];
        Span<float> next = stackalloc float[_widest];
        _layers[0].Apply(input, current, rectify: _layers.Length > 1);
        for (var i = 1; i < _layers.Length; i++)
        {
            _layers[i].Apply(current, next, rectify: i < _layers.Length - 1);
            var done = current;
            current = next;
            next = done;
        }

        current[.._layers[^1].Outputs].CopyTo(output);
    }

    /// <summary>
    /// Weights are stored input by input, four vectors of outputs at a time, so that a pass reads
    /// them in order and no sum waits for the one before.
    /// </summary>
    private sealed class Layer
    {
        private static readonly int Block = 4 * Vector<float>.Count;

        private readonly int _inputs;
        private readonly float[] _weights;

        public Layer(int inputs, int outputs, ReadOnlySpan<float> weights)
        {
            _inputs = inputs;
            Outputs = outputs;
            Padded = (outputs + Block - 1) / Block * Block;
            _weights = new float[(inputs + 1) * Padded];
            for (var output = 0; output < outputs; output++)
            {
                var first = output / Block * Block * (inputs + 1) + output % Block;
                _weights[first] = weights[inputs * outputs + output];
                for (var input = 0; input < inputs; input++)
                    _weights[first + (input + 1) * Block] = weights[output * inputs + input];
            }
        }

        public int Outputs { get; }

        public int Padded { get; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Apply(ReadOnlySpan<float> input, Span<float> output, bool rectify)
        {
            var lanes = (nuint)Vector<float>.Count;
            ref var weights = ref _weights[0];
            nuint at = 0;
            for (var done = 0; done < Padded; done += Block)
            {
                var first = Vector.LoadUnsafe(ref weights, at);
                var second = Vector.LoadUnsafe(ref weights, at + lanes);
                var third = Vector.LoadUnsafe(ref weights, at + 2 * lanes);
                var fourth = Vector.LoadUnsafe(ref weights, at + 3 * lanes);
                at += 4 * lanes;
                foreach (var value in input[.._inputs])
                {
                    first += Vector.LoadUnsafe(ref weights, at) * value;
                    second += Vector.LoadUnsafe(ref weights, at + lanes) * value;
                    third += Vector.LoadUnsafe(ref weights, at + 2 * lanes) * value;
                    fourth += Vector.LoadUnsafe(ref weights, at + 3 * lanes) * value;
                    at += 4 * lanes;
                }

                var sums = MemoryMarshal.Cast<float, Vector<float>>(output.Slice(done, Block));
                sums[0] = Activated(first, rectify);
                sums[1] = Activated(second, rectify);
                sums[2] = Activated(third, rectify);
                sums[3] = Activated(fourth, rectify);
            }
        }

        private static Vector<float> Activated(Vector<float> sums, bool rectify) =>
            rectify ? Vector.MaxNative(sums, Vector<float>.Zero) : sums;
    }
}
