namespace FtlOrleans.Bench;

internal static class Silos
{
    public static Task TwoAgainstOneAsync(Workbench bench) => Task.CompletedTask;

    public static Task WithOpenPageAsync(Workbench bench) => Task.CompletedTask;
}
