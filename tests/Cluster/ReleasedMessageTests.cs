using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace FtlOrleans.Tests;

/// <summary>What the last release's <c>ftl</c> needs of messages. <c>bench/run update</c> tries the real one.</summary>
[OnlyComputes]
public sealed class ReleasedMessageTests
{
    [Fact]
    public void Bad_input_travels_under_the_name_of_its_first_assembly()
    {
        using var services = new ServiceCollection().AddMessageTypes().BuildServiceProvider();
        var serializer = services.GetRequiredService<Serializer>();

        byte[] message = serializer.SerializeToArray<Exception>(new BadInputException("No such sweep."));

        Assert.Contains("BadInputException,FtlOrleans.Contracts", Encoding.Latin1.GetString(message));
        var received = Assert.IsType<BadInputException>(serializer.Deserialize<Exception>(message));
        Assert.Equal("No such sweep.", received.Message);
    }
}
