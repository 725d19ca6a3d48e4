namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// One model of the paper, as a row of <see cref="Solvers"/>. Checks, tables and warnings ask these members what a
/// solver reads and what it can give. They never test its name.
/// </summary>
public abstract class Solver
{
    private readonly Parameter[]?[] readsByClosure = new Parameter[Enum.GetValues<Closure>().Length][];

    /// <summary>The value of <c>solver</c> in a spec.</summary>
    public abstract string Name { get; }

    /// <summary>Whether its distributions include that of the time headway a + s.</summary>
    public virtual bool GivesTimeHeadways => false;

    /// <summary>Whether nothing in it keeps fast traffic from piling up at one place behind slow traffic.</summary>
    public virtual bool IsPressureless => false;

    /// <summary>Whether it takes no notice of the initial headways.</summary>
    public virtual bool StartsFromDensityAlone => false;

    /// <summary>
    /// The parameters that change its result under the paper's rule; <see cref="Scenario.Uses"/> allows for a user's.
    /// Every solver reads assist, so that a value which it cannot follow is refused and never passed over.
    /// The array is shared, and never written to.
    /// </summary>
    public Parameter[] Reads(Closure closure) =>
        readsByClosure[(int)closure] ??= [.. ListReads(closure), Parameter.Assist];

    /// <summary>What one run takes on one core of a current laptop. Quick, since a plan asks for every point.</summary>
    public abstract Cost Estimate(Scenario scenario);

    /// <summary>Why this scenario must be refused before any work, beyond the range of each single value.</summary>
    public virtual IEnumerable<Objection> Check(Scenario scenario) => ModelChoices.Check(scenario);

    /// <summary>Why a well-formed scenario has no solution, or null. The point fails, and its sweep goes on.</summary>
    public virtual string? WhyUnsolvable(Scenario scenario) => scenario.WhyNoDesiredHeadway();

    /// <summary>
    /// Why a run would outgrow a limit on its size, or null. A new spec is then refused. In a sweep that was stored
    /// under a wider limit, the run fails before it takes any memory.
    /// </summary>
    public virtual string? WhyTooLarge(Scenario scenario) => null;

    /// <summary>Whether the result can change with time, and so may still be drifting at the last one.</summary>
    public virtual bool Evolves(Scenario scenario) => true;

    /// <summary>Whether the result rests on the paper's expansion of 1/(a+s) for s ≪ a.</summary>
    public virtual bool AssumesShortHeadways(Scenario scenario) => false;

    /// <summary>False where the equations are ill-posed, so that no comparison of meshes bounds the error.</summary>
    public virtual bool HasMeshLimit(Scenario scenario) => true;

    /// <summary>What a legend calls its curve beside those of other solvers.</summary>
    public virtual string Label(Scenario scenario) => Name;

    /// <summary>
    /// Its sentence in a report's methods, where [1] is the paper. It may depend on the scheme, on the closure and on
    /// whether κ is 0.
    /// </summary>
    public abstract string Describe(Scenario scenario);

    public sealed override string ToString() => Name;

    internal abstract ISimulation Start(Scenario scenario, int replicate);

    /// <summary>Makes the list that <see cref="Reads"/> keeps.</summary>
    private protected abstract Parameter[] ListReads(Closure closure);
}

/// <summary>A reason to refuse a scenario: what to change, and a sentence with the cause and the way out.</summary>
public readonly record struct Objection(Parameter Parameter, string Message);
