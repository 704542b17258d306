using GenomeAdjust.Numerics;

namespace GenomeAdjust.Methods.Families;

/// <summary>
/// The cubic smoothing spline through equally spaced points (Green and Silverman 1994, chapter 2). Its fitted values
/// are S y, with S = I - Q (R / λ + QᵀQ)⁻¹ Qᵀ, where Qᵀ takes second differences and R is tridiagonal (1/6, 2/3, 1/6).
/// The degrees of freedom are the trace of S, so they fix S whatever y is.
/// </summary>
internal static class SmoothingSpline
{
    /// <summary>The weights that turn the observations into the fitted value at the last point.</summary>
    public static double[] WeightsAtLastPoint(int points, double degreesOfFreedom)
    {
        double rough = 1e-6;
        double smooth = 1e12;
        while (smooth / rough > 1 + 1e-12)
        {
            double penalty = Math.Sqrt(rough * smooth);
            if (Trace(points, penalty) > degreesOfFreedom)
                rough = penalty;
            else
                smooth = penalty;
        }
        return SmootherRow(points - 1, points, smooth);
    }

    private static double Trace(int points, double penalty)
    {
        double trace = 0;
        for (int i = 0; i < points; i++)
            trace += SmootherRow(i, points, penalty)[i];
        return trace;
    }

    /// <summary>S is symmetric, so a row is the fit to data that are 1 at that point and 0 elsewhere.</summary>
    private static double[] SmootherRow(int row, int points, double penalty)
    {
        var y = new double[points];
        y[row] = 1;

        var curvature = new double[points - 2];
        for (int i = 0; i < curvature.Length; i++)
            curvature[i] = y[i] - 2 * y[i + 1] + y[i + 2];
        double[] diagonals = [6 + 2 / (3 * penalty), -4 + 1 / (6 * penalty), 1];
        new BandedSystem(curvature.Length, diagonals.Length, (_, distance) => diagonals[distance]).Solve(curvature);

        for (int i = 0; i < curvature.Length; i++)
        {
            y[i] -= curvature[i];
            y[i + 1] += 2 * curvature[i];
            y[i + 2] -= curvature[i];
        }
        return y;
    }
}
