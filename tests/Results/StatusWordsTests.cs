using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

public sealed class StatusWordsTests
{
    [Fact]
    public void A_state_has_the_same_word_in_text_and_in_json()
    {
        string[] words = ["running", "done", "failed", "cancelled"];
        var states = Enum.GetValues<SweepState>();

        Assert.Equal(words, states.Select(StatusWords.State));
        Assert.Equal(words, states.Select(WordInJson));
    }

    [Theory]
    [InlineData(2.46, "2.5 s")]
    [InlineData(90.2, "90 s")]
    [InlineData(850, "14 min")]
    [InlineData(11_520, "3.2 h")]
    [InlineData(216_000, "2.5 days")]
    public void A_duration_is_rounded_in_one_unit(double seconds, string words) =>
        Assert.Equal(words, StatusWords.Duration(seconds));

    private static string WordInJson(SweepState state)
    {
        var json = JsonSerializer.SerializeToElement(new SweepStatus { State = state }, SweepJson.Default.SweepStatus);
        return json.GetProperty("state").GetString();
    }
}
