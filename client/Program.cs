using FtlOrleans.Client;

return await Cli.RunAsync(args);
