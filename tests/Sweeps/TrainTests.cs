using System.Net;
using FtlOrleans.Grains;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class TrainTests
{
    private const int TrainLength = 100;

    [Theory]
    [InlineData(100, 100)]
    [InlineData(103, 103)]
    [InlineData(200, 100)]
    public async Task A_train_is_cut_only_where_what_is_left_is_worth_a_message(int arrived, int stepsInLeg)
    {
        // The road's first cell stays empty, so a leg takes no time.
        var scenario = Spec.Parse(Roads.FirstTest + "cells: 800").PointAt(0).Scenario;
        var bundle = new Bundle([new(scenario, Replicate: 0, Watched: null)]);
        var priority = new RunPriority("submission", StartTicks: 0);
        var silo = SiloAddress.New(IPAddress.Loopback, port: 1, generation: 1);
        var setup = new CellSetup("attempt", bundle, Index: 1, null, TrainLength, priority, null, silo);
        var inbox = new Inbox();
        inbox.Add(new(FirstStep: 0, arrived, Ends: new int[arrived], Packed: [[]]));
        using var cell = new CellStateMachine(setup, inbox, downstream: null, feedsAnotherSilo: false);

        using var slice = await new WorkerPool(1).EnterAsync(priority, rank: 0);
        cell.Compute(slice, new());

        Assert.Equal(stepsInLeg, cell.Step);
    }
}
