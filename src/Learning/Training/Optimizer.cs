using TorchSharp;
using static TorchSharp.torch;

namespace FairTS.Learning;

/// <summary>Moves weights down a gradient: by Adam (Kingma and Ba, arXiv 1412.6980), or plainly.</summary>
/// <remarks>
/// TorchSharp's optimizers hand libtorch a <see cref="Scalar"/> that nothing keeps alive. If another
/// thread sets off a collection, it is freed while in use. So each one here is in a using, and no
/// number may be passed where it would become one unseen.
/// </remarks>
internal sealed class Optimizer(Tensor weights, bool adam) : IDisposable
{
    private const double MeanDecay = 0.9;
    private const double SquareDecay = 0.999;
    private const double Epsilon = 1e-8;

    private readonly Tensor _meanGradient = zeros_like(weights);
    private readonly Tensor _meanSquare = zeros_like(weights);
    private long _steps;

    /// <summary>Call it inside a dispose scope.</summary>
    public void Step(Tensor gradient, double learningRate)
    {
        using var untracked = no_grad();
        if (adam)
        {
            StepByAdam(gradient, learningRate);
            return;
        }

        using var stride = (-learningRate).ToScalar();
        weights.add_(gradient, stride);
    }

    public void Dispose()
    {
        _meanGradient.Dispose();
        _meanSquare.Dispose();
    }

    private void StepByAdam(Tensor gradient, double learningRate)
    {
        using var meanKept = MeanDecay.ToScalar();
        using var meanAdded = (1 - MeanDecay).ToScalar();
        _meanGradient.mul_(meanKept).add_(gradient, meanAdded);

        using var squareKept = SquareDecay.ToScalar();
        using var squareAdded = (1 - SquareDecay).ToScalar();
        _meanSquare.mul_(squareKept).addcmul_(gradient, gradient, squareAdded);

        // Both means start at 0, and so are too small in the first steps.
        _steps++;
        using var spreadFilled = Math.Sqrt(1 - Math.Pow(SquareDecay, _steps)).ToScalar();
        using var stride = (-learningRate / (1 - Math.Pow(MeanDecay, _steps))).ToScalar();

        using var epsilon = Epsilon.ToScalar();
        using var once = 1.ToScalar();
        var spread = _meanSquare.sqrt().div(spreadFilled).add_(epsilon, once);
        weights.addcdiv_(_meanGradient, spread, stride);
    }
}
