using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Cli.Hosting;

AddressSpace.Spare();
Exhaustion.EndsWithMessage();
return CommandLine.Run(args);
