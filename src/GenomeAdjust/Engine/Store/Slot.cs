namespace GenomeAdjust.Engine.Store;

/// <summary>
/// The name of an array in a <see cref="SlotStore"/>, with the type of its elements. The code that writes an array
/// declares its slot, and the compiler then holds every reader to that type.
/// </summary>
internal readonly record struct Slot<T>(string Name)
    where T : unmanaged
{
    /// <summary>One of a numbered series, such as that of a range or a batch.</summary>
    public Slot<T> this[int number] => new($"{Name}.{number}");

    /// <summary>The slot of this name that belongs to one round or shard.</summary>
    public Slot<T> Of(string owner) => new($"{owner}/{Name}");
}
