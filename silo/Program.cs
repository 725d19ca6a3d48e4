using System.CommandLine;
using FtlOrleans.Silo;

var silo = new RootCommand("Run an FtlOrleans silo until stopped.");
SiloFlags.All.ToList().ForEach(silo.Add);
silo.SetAction((parsed, stop) => StandingSilo.RunAsync(SiloFlags.Read(parsed), stop));
return await CommandLine.RunAsync(silo, args, _ => StandingSilo.Patience);
