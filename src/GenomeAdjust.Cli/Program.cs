using GenomeAdjust.Cli.Commands;
using GenomeAdjust.Cli.Hosting;

AddressSpace.Spare();
return CommandLine.Run(args);
