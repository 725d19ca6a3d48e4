using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>road</c>, and the blocks of traffic that <c>initial</c> puts on it.</summary>
internal sealed class RoadReader(StartReader start, Problems problems)
{
    private const string RoadExample = "{from: -4, to: 4, boundary: periodic}";
    private const string BlockExample = "{from: -2, to: 0, rho: 0.2}";

    /// <summary>Keeps cells far wider than the rounding of their edges.</summary>
    private const double LeastRelativeLength = 1e-6;

    private static readonly Quantity From = Quantity.Signed("from");
    private static readonly Quantity To = Quantity.Signed("to");
    private static readonly Quantity Density = new(Parameter.Rho.Name, Parameter.Rho.Range! with { OrZero = true });

    /// <summary>The road, with what it leaves out taken from the defaults, or null after an error.</summary>
    public Road? ReadRoad(Node node, Road defaults)
    {
        int errorsBefore = problems.Count;
        if (Fields.Of(node, Vocabulary.Road, "road", RoadExample, problems) is not { } fields)
        {
            return null;
        }

        double from = From.Read(fields["from"], problems) ?? defaults.From;
        double to = To.Read(fields["to"], problems) ?? defaults.To;
        var boundary = (Boundary?)Vocabulary.Boundaries.ReadWord(fields["boundary"], "boundary", problems);
        if (problems.Count > errorsBefore || !CheckLength(node.Place, "road", from, to))
        {
            return null;
        }

        return new Road(from, to, boundary ?? defaults.Boundary);
    }

    /// <summary>The blocks in their order along the road, or null after an error.</summary>
    /// <param name="node">One block, or a list of them.</param>
    /// <param name="road">The road, or null where it could not be read.</param>
    /// <param name="defaultHeadways">The top level's start, if it gives one.</param>
    public Block[]? ReadBlocks(Node node, Road? road, InitialHeadways? defaultHeadways)
    {
        var items = node.AsItems();
        if (items.Count > Limits.Blocks)
        {
            problems.Error(node.Place,
                $"initial has {items.Count:N0} blocks, past the limit of {Limits.Blocks:N0}. Merge some.");
            return null;
        }

        int errorsBefore = problems.Count;
        var blocks = items.Select(item => ReadBlock(item, defaultHeadways))
            .OfType<TypedBlock>()
            .OrderBy(typed => typed.Block.From)
            .ToList();
        CheckPositions(blocks, road);
        if (problems.Count > errorsBefore)
        {
            return null;
        }

        if (!blocks.Any(typed => typed.Block.Density > 0))
        {
            problems.Error(node.Place,
                $"initial leaves the road empty. Give it a block with rho above 0, such as {BlockExample}.");
            return null;
        }

        return [.. blocks.Select(typed => typed.Block)];
    }

    private static string Extent(double from, double to) => $"from {TypedNumber.Show(from)} to {TypedNumber.Show(to)}";

    private static string Extent(Block block) => Extent(block.From, block.To);

    private TypedBlock? ReadBlock(Node node, InitialHeadways? defaultHeadways)
    {
        if (Fields.Of(node, Vocabulary.Block, "a block of initial", BlockExample, problems) is not { } fields)
        {
            return null;
        }

        double? from = From.Read(fields.Required("from"), problems);
        double? to = To.Read(fields.Required("to"), problems);
        double density = Density.Read(fields.Required("rho"), problems) ?? 0;
        var givenHeadways = start.Read(fields) ?? defaultHeadways;
        if (from is null || to is null || !CheckLength(node.Place, "the initial block", from.Value, to.Value))
        {
            return null;
        }

        // An empty block has no headways, and its s_d would be infinite.
        InitialHeadways headways = default;
        if (density != 0)
        {
            headways = givenHeadways ?? start.Default(density);
        }

        return new TypedBlock(new Block(from.Value, to.Value, density, headways), node.Place);
    }

    /// <summary>Reports blocks that leave the road or overlap. They come in the order of their starts.</summary>
    private void CheckPositions(List<TypedBlock> blocks, Road? road)
    {
        TypedBlock? furthest = null;
        foreach (var typed in blocks)
        {
            var block = typed.Block;
            if (road is not null && (block.From < road.From || block.To > road.To))
            {
                problems.Error(typed.Place,
                    $"the initial block {Extent(block)} reaches outside the road, which runs "
                    + $"{Extent(road.From, road.To)}. Move it, or lengthen the road.");
            }

            if (furthest is not null && block.From < furthest.Block.To)
            {
                string where = furthest.Place.HasLine ? $" on line {furthest.Place.Line}" : "";
                problems.Error(typed.Place,
                    $"the initial block {Extent(block)} overlaps the one {Extent(furthest.Block)}{where}. "
                    + "Let one end where the other starts.");
            }

            if (furthest is null || block.To >= furthest.Block.To)
            {
                furthest = typed;
            }
        }
    }

    /// <summary>Whether a road or a block is long enough. If not, that is reported.</summary>
    private bool CheckLength(Place place, string what, double from, double to)
    {
        double distanceFromZero = Math.Max(Math.Abs(from), Math.Abs(to));
        if (to - from >= LeastRelativeLength * Math.Max(1, distanceFromZero))
        {
            return true;
        }

        string fault = to <= from
            ? "has no length. Make 'to' greater than 'from'."
            : "is shorter than the limit of 1e-6, or of a millionth of its distance from 0. Lengthen it.";
        problems.Error(place, $"{what} {Extent(from, to)} {fault}");
        return false;
    }

    /// <summary>A block, and where it was typed.</summary>
    private sealed record TypedBlock(Block Block, Place Place);
}
