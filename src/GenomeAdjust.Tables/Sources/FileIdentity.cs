namespace GenomeAdjust.Tables.Sources;

/// <summary>One file, by whichever of its names it is reached.</summary>
internal readonly record struct FileNode(long Device, long Inode);

/// <summary>Which file a path names, and which state of it.</summary>
internal readonly record struct FileIdentity(FileNode Node, long Length, long Modified, bool IsRegular);
