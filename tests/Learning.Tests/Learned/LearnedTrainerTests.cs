using FairTS.Scheduling;
using FairTS.Workloads;

namespace FairTS.Learning.Tests;

public class LearnedTrainerTests
{
    [Fact]
    public void From_random_weights_it_learns_that_long_tasks_should_wait()
    {
        var data = DataOf("deeprm");
        Assert.InRange(Train(data, new TrainingSettings { Name = "test", Iterations = 40 }).Validation, 0, 0.7 * data.Validate(Policies.Named("sjf"), 0));
    }

    [Fact]
    public void A_beta_makes_it_trade_slowdown_for_even_shares()
    {
        var data = DataOf("paper");
        var model = Train(data, new TrainingSettings { Name = "test", Iterations = 10, Beta = 500 }).Model;
        var figures = data.Validation[0].Run(Policies.FromModel(model)).Figures;
        Assert.InRange(figures.Objective(500), 0, 63);
        Assert.True(figures.Padding > 0);
    }

    [Fact]
    public void One_seed_gives_one_model_on_any_number_of_threads()
    {
        var data = GeneralWorkloads.Data(0) with { Validation = DataOf("deeprm").Validation };
        float[] Weights(long seed, int threads)
        {
            using var trainer = new LearnedTrainer(data, new TrainingSettings { Name = "test", Threads = threads });
            trainer.Iterate(seed, 0);
            return trainer.Model.Weights;
        }

        var weights = Weights(1, 1);
        Assert.Equal(weights, Weights(1, 2));
        Assert.NotEqual(weights, Weights(2, 2));
    }

    private static TrainingData DataOf(string workload)
    {
        var scenario = Scenario.Named(workload) with { Episodes = 60 };
        return TrainingData.FromTrace(scenario.Generate(1), scenario.Capacity, Guards.None);
    }

    private static TrainingResult Train(TrainingData data, TrainingSettings settings)
    {
        using var trainer = new LearnedTrainer(data, settings);
        return TrainingRun.Run(trainer, data, settings);
    }
}
