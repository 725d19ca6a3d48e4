using System.Net;
using FtlOrleans.Silo;

namespace FtlOrleans.Tests;

/// <summary>What one silo concludes from its probes, round by round.</summary>
[OnlyComputes]
public sealed class LinkHealthTests
{
    private readonly LinkHealth health = new();
    private readonly HashSet<SiloAddress> silent = [];
    private SiloAddress[] peers = Peers(4);
    private bool hasStore = true;
    private int peersStoreSilence;
    private long round;

    [Theory]
    [InlineData(1, 10)]
    [InlineData(2, 13)]
    [InlineData(3, 16)]
    [InlineData(4, 19)]
    public void The_more_links_a_silo_has_lost_the_later_it_evicts(int lost, int rounds)
    {
        Pass(20);
        silent.UnionWith(peers[..lost]);

        Pass(rounds - 1);
        Assert.Null(health.ToEvict);
        Pass(1);
        Assert.Contains(health.ToEvict, silent);
    }

    [Fact]
    public void A_peer_that_has_just_joined_has_twice_the_time()
    {
        silent.Add(peers[0]);

        Pass(19);
        Assert.Null(health.ToEvict);
        Pass(1);
        Assert.Equal(peers[0], health.ToEvict);
    }

    [Fact]
    public void One_answer_in_time_saves_a_peer()
    {
        Pass(20);
        for (int outage = 0; outage < 3; outage++)
        {
            silent.Add(peers[0]);
            Pass(9);
            Assert.Null(health.ToEvict);
            silent.Clear();
            Pass(1);
        }

        Assert.Empty(health.Unreached);
    }

    [Fact]
    public void Nobody_is_evicted_in_the_first_rounds_after_the_store_returns()
    {
        Pass(1);
        silent.Add(peers[0]);
        PassWithStoreAwayForAll(60);
        hasStore = true;

        Pass(9);
        Assert.Null(health.ToEvict);
        Pass(1);
        Assert.Equal(peers[0], health.ToEvict);
    }

    [Fact]
    public void A_silo_steps_down_only_for_the_rounds_in_which_others_had_the_store()
    {
        PassWithStoreAwayForAll(60);
        Assert.False(health.IsCutOff);
        peersStoreSilence = 0;

        Pass(9);
        Assert.Equal((true, false), (health.IsCutOff, health.MustStepDown));
        Pass(1);
        Assert.True(health.MustStepDown);
    }

    [Fact]
    public void A_silo_that_reaches_nothing_is_not_ready_but_stays_in_case_the_whole_network_is_down()
    {
        Pass(5);
        hasStore = false;
        silent.UnionWith(peers);

        Pass(60);

        Assert.Equal((true, false, null), (health.IsCutOff, health.MustStepDown, health.ToEvict));
    }

    [Fact]
    public void A_silo_among_a_thousand_probes_few_in_a_round_and_still_finds_the_broken_link()
    {
        peers = Peers(1000);
        int oneTurn = (1000 / LinkHealth.MostProbedInTurn) + 1;
        Pass(oneTurn);
        silent.Add(peers[^1]);

        Pass(oneTurn + LinkHealth.GiveUpAfter);

        Assert.Equal(peers[^1], health.ToEvict);
        Assert.Equal(LinkHealth.MostProbedInTurn + 1, health.DueForProbe().Length);
    }

    private static SiloAddress[] Peers(int count) =>
        [.. Enumerable.Range(1, count).Select(port => SiloAddress.New(IPAddress.Loopback, port, generation: 1))];

    private void PassWithStoreAwayForAll(int rounds)
    {
        hasStore = false;
        for (int passed = 0; passed < rounds; passed++)
        {
            Pass(1);
            peersStoreSilence++;
        }
    }

    private void Pass(int rounds)
    {
        if (round == 0)
        {
            health.EndRound(peers.ToHashSet());
        }

        for (int passed = 0; passed < rounds; passed++)
        {
            round++;
            health.Store.OnProbe(round);
            if (hasStore)
            {
                health.Store.OnAnswer(null);
            }

            foreach (var peer in health.DueForProbe())
            {
                health.Peers[peer].OnProbe(round);
                if (!silent.Contains(peer))
                {
                    health.Peers[peer].OnAnswer(new(peersStoreSilence, Unreached: null, MembershipVersion: 0));
                }
            }

            health.EndRound(peers.ToHashSet());
        }
    }
}
