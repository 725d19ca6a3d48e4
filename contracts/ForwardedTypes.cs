using System.Runtime.CompilerServices;
using FtlOrleans.Contracts;

[assembly: TypeForwardedTo(typeof(BadInputException))]
