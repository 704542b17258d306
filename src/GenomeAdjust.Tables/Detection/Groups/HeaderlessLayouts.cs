namespace GenomeAdjust.Tables.Detection.Groups;

/// <summary>
/// FastQTL and QTLtools write no header by default, and users append columns to their tables. These are the layouts
/// that their versions and options give, under the names of their manuals.
/// </summary>
internal static class HeaderlessLayouts
{
    /// <summary>The widest is that of GTEx's version.</summary>
    private static readonly string[] FastQtl =
    [
        "pid nvar shape1 shape2 dummy sid dist npval ppval bpval",
        "pid nvar shape1 shape2 dummy sid dist npval slope ppval bpval",
        "gene_id num_var beta_shape1 beta_shape2 true_df pval_true_df variant_id tss_distance minor_allele_samples "
            + "minor_allele_count maf ref_factor pval_nominal slope slope_se pval_perm pval_beta",
    ];

    /// <summary>
    /// The names of the layout whose beta distributions give its p-values closely. The first FastQTL does not write all
    /// that this needs, so otherwise the layout with all of the columns is preferred. Null where the values fit none.
    /// </summary>
    public static string[]? Of(Table table, BetaEvidence evidence)
    {
        (string[] Names, double Misfit)[] fitting =
        [
            .. from layout in FastQtl.Concat(QtlTools(evidence))
            let names = layout.Split(' ')
            where names.Length <= table.Columns.Count && Fits(names, evidence)
            let misfit = evidence.Misfit(FitColumns.Named(names)!, names.Length - 1)
            where misfit <= BetaEvidence.Roughly || names.Length == table.Columns.Count
            select (names, misfit),
        ];
        if (fitting is [])
            return null;
        if (
            Array.FindAll(fitting, layout => !evidence.IsAdjusted(layout.Names.Length - 1, layout.Names.Length - 2))
            is [_, ..] sound
        )
            fitting = sound;
        (string[] best, double least) = fitting.MinBy(layout => (layout.Misfit, -layout.Names.Length));
        string[]? whole = fitting
            .Select(layout => layout.Names)
            .FirstOrDefault(names => names.Length == table.Columns.Count);
        string[] chosen = least <= BetaEvidence.Closely ? best : whole ?? best;
        return [.. chosen, .. table.Names.Skip(chosen.Length)];
    }

    /// <summary>
    /// The options for groups of phenotypes add columns after the strand. Older versions have no r², and an option adds
    /// the slope's error.
    /// </summary>
    private static IEnumerable<string> QtlTools(BetaEvidence evidence)
    {
        const string Place = "phe_chr phe_from phe_to phe_strd";
        const string Middle = "n_var_in_cis dist_phe_var var_id var_chr var_from var_to dof1 dof2 bml1 bml2 nom_pval";
        string[] starts =
        [
            $"phe_id {Place}",
            $"grp_id {Place} n_phe_in_grp",
            $"grp_id {Place} {(evidence.Values(5) is [] ? "phe_id" : "ve_by_pc1")} n_phe_in_grp",
        ];
        string[] effects = ["slope", "r_squared slope", "r_squared slope slope_se"];
        return starts.SelectMany(
            _ => effects,
            (start, effect) => $"{start} {Middle} {effect} adj_emp_pval adj_beta_pval"
        );
    }

    private static bool Fits(string[] names, BetaEvidence evidence) =>
        names
            .Index()
            .All(column =>
                column.Item switch
                {
                    "phe_strd" => evidence.Values(column.Index) is [],
                    "nvar" or "num_var" or "n_var_in_cis" or "var_from" or "var_to" or "dof1" => evidence.All(
                        column.Index,
                        double.IsInteger
                    ),
                    "shape1" or "shape2" or "beta_shape1" or "beta_shape2" or "bml1" or "bml2" => evidence.All(
                        column.Index,
                        value => value > 0
                    ),
                    "npval" or "nom_pval" or "pval_nominal" => evidence.HoldsP(column.Index),
                    _ => column.Index < names.Length - 2 || evidence.HoldsP(column.Index),
                }
            );
}
