using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Cli.Hosting;

AddressSpace.Spare();
return Exhaustion.Guard(() => CommandLine.Run(args));
