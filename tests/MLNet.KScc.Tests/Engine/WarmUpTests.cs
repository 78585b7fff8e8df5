using MLNet.KScc.Cli;

namespace MLNet.KScc.Tests;

public class WarmUpTests
{
    [Fact]
    public async Task A_fit_warms_up_by_searching_and_checking_a_toy_table_if_there_is_a_second_processor()
    {
        var warmUp = WarmUp.Start(["fit", "table.csv"]);
        Assert.Equal(Environment.ProcessorCount > 1, warmUp is not null);
        if (warmUp is not null)
            Assert.InRange((await warmUp).ClusterStabilities.Count, 2, 3);
    }

    [Fact]
    public void No_other_command_warms_up()
    {
        Assert.Null(WarmUp.Start(["predict", "model.zip", "table.csv"]));
        Assert.Null(WarmUp.Start([]));
    }
}
