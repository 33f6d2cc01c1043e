using System.Runtime.InteropServices;

namespace Earc.CApi;

/// <summary>The functions of earc.h that plan a network.</summary>
internal static unsafe class PlanExports
{
    [UnmanagedCallersOnly(EntryPoint = "earc_network_create")]
    public static Status NetworkCreate(CNetworkData* data, nint* network) => Boundary.Create(network, () => SizedStruct.Read(data, default, "data").ToNetwork());

    [UnmanagedCallersOnly(EntryPoint = "earc_network_free")]
    public static Status NetworkFree(nint network) => Boundary.Run(() => Handles.Free<Network>(network));

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_options_init")]
    public static Status OptionsInit(CPlanOptions* options, nuint size) =>
        Boundary.Run(() => SizedStruct.Initialize(options, size, CPlanOptions.Defaults, "options"));

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_network")]
    public static Status PlanNetwork(nint network, CPlanOptions* options, nint* plan) => Boundary.Create(plan, () =>
    {
        CPlanOptions given = options is null ? CPlanOptions.Defaults : SizedStruct.Read(options, CPlanOptions.Defaults, "options");
        return new HeldPlan(Planner.Plan(Handles.Get<Network>(network), given.ToOptions(), given.Solve.Listener, given.Solve.Token));
    });

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_get_summary")]
    public static Status GetSummary(nint plan, CPlanSummary* summary) =>
        Boundary.Run(() => SizedStruct.Write(summary, Handles.Get<HeldPlan>(plan).Summary, "summary"));

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_get_failure")]
    public static Status GetFailure(nint plan, CFailure* failure) =>
        Boundary.Run(() => SizedStruct.Write(failure, Handles.Get<HeldPlan>(plan).Failure(), "failure"));

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_get_arcs")]
    public static Status GetArcs(nint plan, bool** awake, double** loads, nuint* count) => Boundary.Run(() =>
    {
        HeldPlan held = Handles.Get<HeldPlan>(plan);
        Arguments.RequirePointer(awake, "awake");
        Arguments.RequirePointer(loads, "loads");
        Arguments.RequirePointer(count, "count");
        *awake = held.Pin(held.Plan.Awake);
        *loads = held.Pin(held.Plan.Loads);
        *count = (nuint)held.Plan.Awake.Length;
    });

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_get_table")]
    public static Status GetTable(nint plan, int node, Rule** rules, nuint* count) => Boundary.Run(() =>
    {
        HeldPlan held = Handles.Get<HeldPlan>(plan);
        Arguments.RequirePointer(rules, "rules");
        Arguments.RequirePointer(count, "count");
        if ((uint)node >= (uint)held.Plan.Tables.Length)
        {
            throw new ArgumentException($"node is {node}, and the network has {held.Plan.Tables.Length} nodes");
        }

        *rules = held.Pin(held.Plan.Tables[node]);
        *count = (nuint)held.Plan.Tables[node].Length;
    });

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_verify")]
    public static Status Verify(nint plan, CVerification* verification) =>
        Boundary.Run(() => SizedStruct.Write(verification, Handles.Get<HeldPlan>(plan).Verify(), "verification"));

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_save")]
    public static Status Save(nint plan, byte* path) => Boundary.Run(() => PlanFile.Write(Handles.Get<HeldPlan>(plan).Plan, Arguments.Text(path, "path")));

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_load")]
    public static Status Load(byte* path, nint* plan) => Boundary.Create(plan, () =>
    {
        Plan loaded = PlanFile.Read(Arguments.Text(path, "path"));
        return new HeldPlan(new PlanResult(loaded.Summary.Status, loaded, null, loaded.Summary.SolveMs));
    });

    [UnmanagedCallersOnly(EntryPoint = "earc_plan_free")]
    public static Status PlanFree(nint plan) => Boundary.Run(() => Handles.Free<HeldPlan>(plan));
}
