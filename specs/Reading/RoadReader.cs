using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>road</c>, <c>initial</c> and <c>headway</c>. Each gives null after an error.</summary>
internal static class RoadReader
{
    private const string BlockExample = "{from: -2, to: 0, rho: 0.2}";

    private static readonly Quantity From = Quantity.Position("from"), To = Quantity.Position("to");
    private static readonly Quantity Density = new(Parameter.Rho.Name, Parameter.Rho.Range! with { OrZero = true });
    private static readonly Quantity Shortest = new("headway min", new(0, Limits.LargestHeadway)),
        Longest = Shortest with { Name = "headway max" };

    public static Road? ReadRoad(Node node, Road usual, Problems problems)
    {
        int errors = problems.Count;
        if (Fields.Of(node, Vocabulary.Road, "road", "{from: -4, to: 4, boundary: periodic}", problems) is not { } fields)
        {
            return null;
        }

        var road = new Road(From.Read(fields["from"], problems) ?? usual.From, To.Read(fields["to"], problems) ?? usual.To,
            (Boundary?)Vocabulary.Boundaries.Read(fields["boundary"], "boundary", problems) ?? usual.Boundary);
        return problems.Count == errors && HasLength(node.Place, "road", road.From, road.To, problems) ? road : null;
    }

    public static InitialHeadways? ReadHeadways(Node? node, Problems problems)
    {
        if (node is null)
        {
            return null;
        }

        if (node is ScalarNode { Text: var word } && Spelling.Nearest(word, Vocabulary.HeadwayLaws.Names) is not null)
        {
            return Vocabulary.HeadwayLaws.Read(node, "headway", problems) is null ? null : InitialHeadways.AtEquilibrium;
        }

        var fields = Fields.Of(node, Vocabulary.Headway, "headway", "{min: 0, max: 10}, or as equilibrium", problems);
        double? min = Shortest.Read(fields?["min"], problems), max = Longest.Read(fields?.Required("max"), problems);
        if (min > max)
        {
            problems.Error(node.Place,
                $"headway min {TypedNumber.Show(min.Value)} is above its max {TypedNumber.Show(max.Value)}. Swap them.");
        }

        return max is null || min > max ? null : new(min ?? 0, max.Value);
    }

    /// <summary>The blocks in the order of the road, which is null where it could not be read.</summary>
    public static Block[]? ReadBlocks(Node node, Road? road, InitialHeadways? usual, Problems problems)
    {
        var items = (node as ListNode)?.Items ?? [node];
        if (items.Count > Limits.Blocks)
        {
            problems.Error(node.Place, $"initial has {items.Count:N0} blocks, past the limit of {Limits.Blocks:N0}. Merge some.");
            return null;
        }

        int errors = problems.Count;
        List<Block> blocks = [];
        (Block Block, Place Place)? furthest = null;
        foreach (var (block, place) in items.Select(item => (Block: ReadBlock(item, usual, problems), item.Place))
            .OrderBy(item => item.Block?.From))
        {
            if (block is null)
            {
                continue;
            }

            if (road is not null && (block.From < road.From || block.To > road.To))
            {
                problems.Error(place, $"the initial block {Span(block.From, block.To)} reaches outside the road, which runs "
                    + $"{Span(road.From, road.To)}. Move it, or lengthen the road.");
            }

            if (furthest is var (other, at) && block.From < other.To)
            {
                problems.Error(place, $"the initial block {Span(block.From, block.To)} overlaps the one {Span(other.From, other.To)}"
                    + $"{(at.Line > 0 ? $" on line {at.Line}" : "")}. Let one end where the other starts.");
            }

            furthest = furthest?.Block.To > block.To ? furthest : (block, place);
            blocks.Add(block);
        }

        if (problems.Count == errors && !blocks.Any(block => block.Density > 0))
        {
            problems.Error(node.Place, $"initial leaves the road empty. Give it a block with rho above 0, such as {BlockExample}.");
        }

        return problems.Count == errors ? [.. blocks] : null;
    }

    private static Block? ReadBlock(Node node, InitialHeadways? usual, Problems problems)
    {
        if (Fields.Of(node, Vocabulary.Block, "a block of initial", BlockExample, problems) is not { } fields)
        {
            return null;
        }

        double? start = From.Read(fields.Required("from"), problems), end = To.Read(fields.Required("to"), problems);
        double density = Density.Read(fields.Required("rho"), problems) ?? 0;
        var headways = ReadHeadways(fields["headway"], problems) ?? usual;

        // An empty block has no headways, and its s_d would be infinite.
        return start is { } from && end is { } to && HasLength(node.Place, "the initial block", from, to, problems)
            ? new(from, to, density, density == 0 ? default : headways ?? InitialHeadways.Around(density))
            : null;
    }

    private static bool HasLength(Place place, string what, double from, double to, Problems problems)
    {
        // Cells must stay far wider than the rounding of their edges.
        bool enough = to - from >= 1e-6 * Math.Max(1, Math.Max(Math.Abs(from), Math.Abs(to)));
        if (!enough)
        {
            problems.Error(place, to <= from
                ? $"{what} {Span(from, to)} has no length. Make 'to' greater than 'from'."
                : $"{what} {Span(from, to)} is shorter than the limit of 1e-6, or of a millionth of its distance from 0. Lengthen it.");
        }

        return enough;
    }

    private static string Span(double from, double to) => $"from {TypedNumber.Show(from)} to {TypedNumber.Show(to)}";
}
