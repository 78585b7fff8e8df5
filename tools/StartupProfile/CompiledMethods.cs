using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Reflection;

namespace StartupProfile;

/// <summary>Notes the methods that the runtime compiles in this process.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const string RuntimeSource = "Microsoft-Windows-DotNETRuntime";
    private const EventKeywords JitKeyword = (EventKeywords)0x10;
    private const int MethodLoadVerbose = 143;

    private readonly ConcurrentDictionary<ulong, bool> _handles = new();
    private readonly TaskCompletionSource _markerSeen = new();

    /// <summary>Returns the methods compiled so far. It can be called once.</summary>
    public MethodBase[] Finish()
    {
        // Events arrive late but in order, so all are in once the event of a last, known method has arrived.
        ((Action)Marker).Method.Invoke(null, null);
        if (!_markerSeen.Task.Wait(TimeSpan.FromMinutes(1)))
            throw new InvalidOperationException("The runtime reports no compiled methods.");

        return
        [
            .. _handles.Keys
                .Select(handle => MethodBase.GetMethodFromHandle(RuntimeMethodHandle.FromIntPtr((nint)handle), default))
                .OfType<MethodBase>(),
        ];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == RuntimeSource)
            EnableEvents(eventSource, EventLevel.Verbose, JitKeyword);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventId != MethodLoadVerbose)
            return;
        object? Field(string name) => eventData.Payload![eventData.PayloadNames!.IndexOf(name)];

        // A method made at run time has no token. It cannot be precompiled, and its handle may not last.
        const uint Dynamic = 1;
        if ((uint)Field("MethodToken")! == 0 || ((uint)Field("MethodFlags")! & Dynamic) != 0)
            return;

        _handles[(ulong)Field("MethodID")!] = true;
        if (Field("MethodName") is nameof(Marker) && Equals(Field("MethodNamespace"), typeof(CompiledMethods).FullName))
            _markerSeen.TrySetResult();
    }

    private static void Marker()
    {
    }
}
