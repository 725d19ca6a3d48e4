using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FtlOrleans.Kinetics.Core;
using Plain = FtlOrleans.Kinetics.Core.LaneMath<FtlOrleans.Kinetics.Core.ScalarLanes, double>;

namespace FtlOrleans.Tests;

/// <summary>
/// Random expressions, compiled, against a recursive evaluator of their trees. It shares only exp, log and the power
/// with the product, and <see cref="LaneMathTests"/> checks those.
/// </summary>
[OnlyComputes]
public class CompiledFormulaTests
{
    private static readonly Parameter Own = Parameter.Own("own", 0);
    private static readonly double[] Values = new Scenario { Mu = 0.7 }.With(Own, -3).Values;
    private static readonly Variables Cell = new(Density: 0.3, DesiredHeadway: 5.5);
    private static readonly Operation[] Operations =
        [.. Enum.GetValues<Operation>().Where(operation => operation >= Operation.Negate)];

    private static readonly Expr[] Leaves =
    [
        Expr.State, Expr.State, Expr.Leader, Expr.Leader, Expr.Rho, Expr.Desired, Expr.Theta, Expr.Theta, Expr.Eta,
        Expr.U, Parameter.Mu, Own, 0, 1, 2, 2, 0.5, -1.25, 1e300,
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_random_expression_gives_the_plain_evaluator_s_bits_on_every_width(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 60; trial++)
        {
            var expression = RandomExpression(random, depth: trial % 6);
            var options = (PassOptions)random.Next((int)PassOptions.All + 1);

            AssertOnEveryWidth(expression, options, random, count: random.Next(2, 40));
        }
    }

    [Fact]
    public void Each_operation_gives_the_plain_evaluator_s_bits_at_zeros_infinities_and_NaN()
    {
        // The states include 0 and 1, so these give −0, ±∞ and NaN.
        var random = new Random(4);
        Expr[] operands = [Expr.State / (Expr.State - 1) / Expr.Leader, Expr.Leader * (Expr.State - 1), Expr.U];
        foreach (var operation in Operations)
        {
            AssertOnEveryWidth(new(operation, operands[..((int)operation / 100)]), PassOptions.None, random, count: 61);
        }
    }

    [Fact]
    public void A_formula_at_the_limit_of_terms_compiles_and_is_right()
    {
        var random = new Random(5);
        var sum = Expr.State;
        while (sum.ToFormula().Terms.Length < Formula.MostTerms - 10)
        {
            Expr number = random.NextDouble();
            sum = Expr.If(Expr.U < number, new(Operation.Exp, Expr.Leader * number), Expr.Theta * number) + sum;
        }

        AssertOnEveryWidth(sum, PassOptions.Partial, random, count: 21);
    }

    [Fact]
    public void Shared_subexpressions_are_stored_once_and_the_order_of_building_leaves_no_trace()
    {
        static Formula Doubled(bool startsWithUnused)
        {
            var builder = new FormulaBuilder();
            if (startsWithUnused)
            {
                builder.Number(7);
            }

            int handle = builder.Apply(Operation.State);
            for (int level = 0; level < 200; level++)
            {
                handle = builder.Apply(Operation.Add, handle, handle);
            }

            return builder.Build(handle);
        }

        Assert.Equal(201, Doubled(true).Terms.Length);
        Assert.Equal(Doubled(false), Doubled(true));
        Assert.Equal(Math.ScaleB(1, 200), Doubled(true).Evaluate(new(State: 1), []));
    }

    [Fact]
    public void Equal_formulas_share_their_code_which_is_freed_once_many_others_have_come()
    {
        var code = CompileTwice();

        for (int other = 0; other < CompiledFormula.MostKept; other++)
        {
            CompiledFormula.For((Expr.State + other).ToFormula());
        }

        GC.Collect();
        Assert.False(code.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference CompileTwice()
    {
        static CompiledFormula Fresh() => CompiledFormula.For((Expr.State * 0.123).ToFormula());

        CompiledFormula[] both = [Fresh(), Fresh()];
        var loop = both[0].Loop<ScalarLanes, double>(PassOptions.None);
        Assert.Same(loop, both[1].Loop<ScalarLanes, double>(PassOptions.None));
        return new(loop);
    }

    private static Expr RandomExpression(Random random, int depth)
    {
        if (depth == 0 || random.Next(8) == 0)
        {
            return Leaves[random.Next(Leaves.Length)];
        }

        var operation = Operations[random.Next(Operations.Length)];
        var operands = Enumerable.Range(0, (int)operation / 100).Select(_ => RandomExpression(random, depth - 1));
        return new(operation, [.. operands]);
    }

    private static void AssertOnEveryWidth(Expr expression, PassOptions options, Random random, int count)
    {
        using var vehicles = new Vehicles();
        vehicles.Append(count);
        for (int i = 0; i < count; i++)
        {
            vehicles.Headways[i] = random.Next(2) == 0 ? random.Next(2) : 2 * random.NextDouble();
            vehicles.Keys[i] = Noise.Mix((ulong)random.NextInt64()).AsLane();
        }

        var compiled = CompiledFormula.For(expression.ToFormula());
        double[] hoisted = new double[compiled.HoistedLength];
        compiled.Hoist(hoisted, Cell, Values);
        var pass = new Pass
        {
            Vehicles = vehicles,
            Hoisted = hoisted,
            Largest = 2,
            Shift = (nuint)random.Next(1, count),
            DrawCounter = (ulong)random.NextInt64(),
            Share = 0.5,
            AssistedShare = 0.3,
            NoiseBound = 0.4,
        };

        var (results, outcome) = Expected(expression, pass, options);
        void AssertPass<TLanes, T>(in Pass pass)
            where TLanes : ILanes<T>
        {
            vehicles.RepeatStartInPadding<TLanes, T>();
            vehicles.NextHeadways.Fill(-7);
            var found = compiled.Loop<TLanes, T>(options)(pass);
            var bits = vehicles.NextHeadways[..count].ToArray().Select(LaneMathTests.BitsOf);
            Assert.True(bits.SequenceEqual(results.Select(LaneMathTests.BitsOf)), $"{typeof(T)}: {expression}");
            Assert.Equal((outcome.Joined, outcome.Discarded), (found.Joined, found.Discarded));
            Assert.True(found.IsSuspect || !outcome.IsSuspect, $"a fault was missed in {expression}");
        }

        AssertPass<ScalarLanes, double>(pass);
        AssertPass<Lanes128, Vector128<double>>(pass);
        AssertPass<Lanes256, Vector256<double>>(pass);
        AssertPass<Lanes512, Vector512<double>>(pass);
    }

    private static (double[] Results, PassOutcome Outcome) Expected(Expr expression, in Pass pass, PassOptions options)
    {
        var formula = expression.ToFormula();
        double[] states = [.. pass.Vehicles.Headways[..pass.Vehicles.Count]];
        double[] results = [.. states];
        bool isPartial = options.HasFlag(PassOptions.Partial);
        int joined = 0;
        int discarded = 0;
        for (int i = 0; i < states.Length; i++)
        {
            var inputs = PassCursor<ScalarLanes, double>.VariablesOf(pass, i, options) with
            {
                State = states[i],
                Leader = states[(i + (int)pass.Shift) % states.Length],
                Density = Cell.Density,
                DesiredHeadway = Cell.DesiredHeadway,
            };
            double value = Evaluate(expression, inputs);
            Assert.Equal(LaneMathTests.BitsOf(value), LaneMathTests.BitsOf(formula.Evaluate(inputs, Values)));

            // With a share of one half, those join whose draw is negative as a signed word.
            double draw = new Draws<ScalarLanes, double>(pass.DrawCounter).Of(pass.Vehicles.Keys[i]);
            if (isPartial && (long)draw.Bits() >= 0)
            {
                continue;
            }

            bool isDiscarded = options.HasFlag(PassOptions.Discard) && (value < 0 || value > pass.Largest);
            joined += isPartial ? 1 : 0;
            discarded += isDiscarded ? 1 : 0;
            results[i] = isDiscarded ? states[i] : value;
        }

        double largest = pass.Largest;
        return (results, new(joined, discarded, results.Any(result => !(result >= 0 && result <= largest))));
    }

    private static double Evaluate(Expr expression, Variables inputs)
    {
        double[] operands = Array.ConvertAll(expression.Operands, operand => Evaluate(operand, inputs));
        double x = operands.ElementAtOrDefault(0);
        double y = operands.ElementAtOrDefault(1);
        return expression.Operation switch
        {
            Operation.Number => expression.Number,
            Operation.Parameter => Values[expression.Parameter.Index],
            Operation.Negate => -x,
            Operation.Sqrt => Math.Sqrt(x),
            Operation.Exp => Plain.Exp(x),
            Operation.Log => Plain.Log(x),
            Operation.Abs => Math.Abs(x),
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide => x / y,
            Operation.Power => Plain.Power(x, y),
            Operation.Min => Math.Min(x, y),
            Operation.Max => Math.Max(x, y),
            Operation.Less => Convert.ToDouble(x < y),
            Operation.LessOrEqual => Convert.ToDouble(x <= y),
            Operation.Greater => Convert.ToDouble(x > y),
            Operation.GreaterOrEqual => Convert.ToDouble(x >= y),
            Operation.Equal => Convert.ToDouble(x == y),
            Operation.NotEqual => Convert.ToDouble(x != y),
            Operation.If when double.IsNaN(x) => x,
            Operation.If => x == 0 ? operands[2] : y,
            _ => inputs[expression.Operation],
        };
    }
}
