using System.Text;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Remote;
using GenomeAdjust.Tables.Replacing;
using GenomeAdjust.Tables.Sources;

namespace GenomeAdjust.Tables.Locations;

/// <summary>
/// A path, a name in a bucket or a link. Nothing need be there yet. Its properties go by the name, or at most look at a
/// disk; only its methods send requests.
/// </summary>
internal abstract class Location(string name)
{
    /// <summary>As the user wrote it.</summary>
    public string Name => name;

    /// <summary>The one spelling by which two locations are compared.</summary>
    public virtual string Resolved => name;

    /// <summary>A name that holds in any working folder, with no link followed.</summary>
    public virtual string Full => name;

    /// <summary>An absolute path that stands for it. A bucket or a server counts as a folder at the root.</summary>
    public abstract string AsPath { get; }

    /// <summary>The same for all names of one file. Null for a file on disk that is not there.</summary>
    public virtual FileNode? Node => RemoteIdentity.Node(Resolved);

    /// <summary>Whether it is reached by requests, and so cannot hold files that tasks share.</summary>
    public virtual bool IsDistant => true;

    /// <summary>Whether it is a pipe or a device, which can be neither staged nor read twice.</summary>
    public virtual bool IsStream => false;

    public virtual bool IsGlob => false;

    /// <summary>Whether an output of this name is a folder.</summary>
    public virtual bool NamesFolder => Path.EndsInDirectorySeparator(name);

    /// <summary>The format of any table that is written here. Null where the name says it.</summary>
    public virtual WritableFormat? Format => null;

    /// <summary>The memory that writing here takes.</summary>
    public virtual long BytesToWrite => 0;

    /// <summary>The folders that hold it, from the innermost on, where those can be listed.</summary>
    public virtual IEnumerable<Location> FoldersAbove => [];

    /// <summary>Those of its tables that lie on a disk.</summary>
    public virtual IEnumerable<string> FilesOnDisk => [];

    /// <summary>For a name outside any job, such as that of a job file.</summary>
    public static Location Of(string name) => new Storage(Path.GetTempPath()).At(name);

    public bool LiesIn(Location folder) => PathStyle.Current.LiesIn(Resolved, folder.Resolved);

    public abstract Location Below(string relative);

    /// <summary>A hidden file beside it, which is named after it.</summary>
    public abstract Location Beside(string ending);

    /// <summary>Null where there is no such file.</summary>
    public abstract Source? Find();

    public virtual Source Open() => Find() ?? throw Missing();

    public virtual Fault Missing() => Fault.Storage($"{name}: no such object.");

    /// <summary>Null where there is no such file.</summary>
    public virtual FileIdentity? Identify()
    {
        using Source? source = Find();
        return source?.Identity;
    }

    /// <summary>The text of a small file. Null where there is no such file.</summary>
    public virtual string? ReadText()
    {
        using Source? source = Find();
        using StreamReader? text = source is null ? null : new(new SourceStream(source));
        return text?.ReadToEnd();
    }

    /// <summary>The tables that it stands for as an input.</summary>
    public abstract Listing List();

    /// <summary>Some names of the files in it. None where it is no folder, or may not be listed.</summary>
    public virtual IEnumerable<string> FileNames() => [];

    public virtual bool IsFolder() => FileNames().Any();

    /// <summary>Where the links below it lead, of those whose relative paths are of interest.</summary>
    public virtual List<string> LinkTargets(Func<string, bool> reaches) => [];

    /// <summary>The files that make up an output of this name, each with its state.</summary>
    public abstract IEnumerable<(string Name, FileIdentity? Identity)> Stamps();

    /// <summary>A file that will replace it.</summary>
    public abstract StagedOutput Stage();

    /// <summary>A folder that will replace it, given the paths of its tables.</summary>
    public abstract IStagedFolder StageFolder(IReadOnlyList<string> tables);

    public void ReplaceWith(string text)
    {
        using StagedOutput output = Stage();
        output.Claim();
        output.Write(sink => sink.Write(Encoding.UTF8.GetBytes(text)));
        output.Commit();
    }
}
