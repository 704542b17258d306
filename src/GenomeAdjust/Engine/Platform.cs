namespace GenomeAdjust.Engine;

internal static class Platform
{
    /// <summary>Set to 1, it makes Linux take the branches that macOS takes, so that those can be tested.</summary>
    public const string PortableVariable = "GENOMEADJUST_PORTABLE";

    /// <summary>Whether the calls that only Linux has may be used.</summary>
    public static bool IsLinux { get; } =
        OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable(PortableVariable) != "1";
}
