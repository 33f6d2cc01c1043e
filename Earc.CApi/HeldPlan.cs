using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Earc.CApi;

/// <summary>What an <c>earc_plan</c> stands for: a plan or a failure, and whatever of it C has been shown.</summary>
internal sealed unsafe class HeldPlan(PlanResult result) : IPinned
{
    private readonly Lock gate = new();
    private readonly Dictionary<Array, MemoryHandle> pins = [];
    private readonly List<PinnedText> texts = [];
    private CFailure? failure;
    private CVerification? verification;
    private bool isFreed;

    public Plan Plan => result.Plan ?? throw new StatusException(Status.NoPlan, $"there is no plan: {result.Failure!.Message}");

    public CPlanSummary Summary => result.Plan is { } plan ? new CPlanSummary(plan) : new CPlanSummary { Status = result.Status, SolveMs = result.SolveMs };

    public CFailure Failure()
    {
        PlanFailure why = result.Failure ?? throw new ArgumentException("there is a plan, and so no failure");
        lock (gate)
        {
            return failure ??= new CFailure(why, Keep(why.Message), Keep(why.Advice));
        }
    }

    public CVerification Verify()
    {
        lock (gate)
        {
            if (verification is null)
            {
                VerificationResult found = Planner.Verify(Plan);
                verification = new CVerification(found, Pin(ImmutableArray.CreateRange(found.Violations, message => (nint)Keep(message))));
            }

            return verification.Value;
        }
    }

    /// <summary>Holds one of the plan's arrays in place. Only those that C asks for are pinned, each once.</summary>
    public T* Pin<T>(ImmutableArray<T> items)
        where T : unmanaged
    {
        T[] array = ImmutableCollectionsMarshal.AsArray(items)!;
        lock (gate)
        {
            if (isFreed)
            {
                throw new StatusException(Status.Handle, "the earc_plan was freed during the call");
            }

            if (!pins.TryGetValue(array, out MemoryHandle pin))
            {
                pins[array] = pin = array.AsMemory().Pin();
            }

            return (T*)pin.Pointer;
        }
    }

    public void Unpin()
    {
        lock (gate)
        {
            isFreed = true;
            foreach (MemoryHandle pin in pins.Values)
            {
                pin.Dispose();
            }
        }
    }

    private byte* Keep(string text)
    {
        texts.Add(new PinnedText(text));
        return texts[^1].Pointer;
    }
}
