using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using FairTS.Scheduling.Inference;
using TorchSharp;

namespace FairTS.Learning.Tests;

public class TorchNetworkTests
{
    [Theory]
    [InlineData(26, 32, 32, 1)]
    [InlineData(128, 64, 16)]
    [InlineData(7, 19, 3)]
    [InlineData(5, 2)]
    public void The_serving_network_computes_what_TorchSharp_does(params int[] sizes)
    {
        var random = new Random(1);
        float[] Noise(long count) => [.. Enumerable.Range(0, (int)count).Select(_ => random.NextSingle() - 0.5f)];
        var (weights, input, output) = (Noise(Network.WeightCount(sizes)), Noise(sizes[0]), new float[sizes[^1]]);
        new Network(sizes, weights).Forward(input, output);

        using var trained = new TorchNetwork(sizes, weights);
        using var scope = torch.NewDisposeScope();
        var expected = trained.Forward(torch.tensor(input).view(1, -1)).data<float>().ToArray();
        Assert.Equal(expected, output, (first, second) => Math.Abs(first - second) < 1e-5);
    }

    /// <summary>A server's other threads set off collections while its learner trains.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Collections_in_the_middle_of_a_step_change_no_weight(bool adam)
    {
        var undisturbed = Descended(adam);
        var trainings = Enumerable.Range(0, 3 * Environment.ProcessorCount)
            .Select(_ => Task.Factory.StartNew(() => Descended(adam), TaskCreationOptions.LongRunning))
            .ToArray();
        while (!trainings.All(training => training.IsCompleted))
        {
            GC.Collect(0);
            GC.WaitForPendingFinalizers();
        }

        Assert.All(await Task.WhenAll(trainings), weights => Assert.Equal(undisturbed, weights));
    }

    /// <summary>Nothing would keep such a scalar alive while libtorch reads it.</summary>
    [Fact]
    public void No_trainer_turns_a_number_into_a_scalar_unseen()
    {
        using var assembly = new PEReader(File.OpenRead(typeof(TorchNetwork).Assembly.Location));
        var code = assembly.GetMetadataReader();
        var called = code.MemberReferences.Select(code.GetMemberReference)
            .Where(member => member.Parent.Kind == HandleKind.TypeReference)
            .Select(member => (
                Type: code.GetString(code.GetTypeReference((TypeReferenceHandle)member.Parent).Name),
                Method: code.GetString(member.Name)))
            .ToList();

        Assert.Contains(("Tensor", "backward"), called);
        Assert.DoesNotContain(("Scalar", "op_Implicit"), called);
        Assert.DoesNotContain(called, call => call.Type == "optim");
    }

    private static float[] Descended(bool adam)
    {
        int[] sizes = [2, 4, 1];
        using var network = new TorchNetwork(sizes, TorchNetwork.InitialWeights(sizes, seed: 1), adam);
        for (var step = 0; step < 2000; step++)
        {
            using var scope = torch.NewDisposeScope();
            var rows = torch.tensor(new float[] { 1, step % 3 }).view(1, 2);
            network.Descend(network.Forward(rows).sum(), learningRate: 0.001);
        }

        return network.Weights;
    }
}
