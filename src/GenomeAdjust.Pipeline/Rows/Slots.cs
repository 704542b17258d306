using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Pipeline.Rows;

/// <summary>A slot for one record that holds texts or lists. It is kept as JSON.</summary>
internal sealed record RecordSlot<T>(string Name, JsonTypeInfo<T> Type);

/// <summary>The slots of one owner in a store: the job, a shard, or a part of either.</summary>
internal sealed class Slots(SlotStore store, string owner)
{
    public Slots Within(string part) => new(store, $"{owner}/{part}");

    public void Put<T>(Slot<T> slot, params ReadOnlySpan<T> values)
        where T : unmanaged => store.Put(slot.Of(owner), values);

    public Stored<T> Get<T>(Slot<T> slot)
        where T : unmanaged => store.Get(slot.Of(owner));

    public void Drop<T>(Slot<T> slot)
        where T : unmanaged => store.Drop(slot.Of(owner));

    public void Put<T>(RecordSlot<T> slot, T record) =>
        Put<byte>(new Slot<byte>(slot.Name), JsonSerializer.SerializeToUtf8Bytes(record, slot.Type));

    public T Get<T>(RecordSlot<T> slot) =>
        JsonSerializer.Deserialize(Get(new Slot<byte>(slot.Name)).ToArray(), slot.Type)!;
}
