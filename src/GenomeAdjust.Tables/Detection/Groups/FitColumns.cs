namespace GenomeAdjust.Tables.Detection.Groups;

/// <summary>The columns of a beta distribution that was fitted to each group's permutations.</summary>
/// <param name="Shape1">The first shape.</param>
/// <param name="Shape2">The second.</param>
/// <param name="Degrees">QTLtools' degrees of freedom: those of the rows' p-values, and those of the fit.</param>
internal sealed record FitColumns(int Shape1, int Shape2, (int Nominal, int Fitted)? Degrees = null)
{
    public int[] Columns => Degrees is var (nominal, fitted) ? [Shape1, Shape2, nominal, fitted] : [Shape1, Shape2];

    public static FitColumns? Named(IReadOnlyList<string> names)
    {
        int? Find(string list) => RoleNames.First(list, names);
        return Of(Find(RoleNames.FirstShapes), Find(RoleNames.SecondShapes), Find("dof1"), Find("dof2"));
    }

    public static FitColumns? Of(int? shape1, int? shape2, int? nominal, int? fitted) =>
        (shape1, shape2) is ({ } first, { } second)
            ? new(first, second, (nominal, fitted) is ({ } ofRows, { } ofFit) ? (ofRows, ofFit) : null)
            : null;
}
