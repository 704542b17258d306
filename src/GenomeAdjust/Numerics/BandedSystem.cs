namespace GenomeAdjust.Numerics;

/// <summary>Linear equations with a symmetric, positive definite matrix that is zero away from its diagonal.</summary>
internal sealed class BandedSystem
{
    private readonly int size;
    private readonly int width;

    /// <summary>The matrix after Gaussian elimination: each row from its diagonal on.</summary>
    private readonly double[,] upper;

    /// <param name="size">The number of equations.</param>
    /// <param name="width">The number of diagonals from the main one on.</param>
    /// <param name="entry">Of a row, and a distance from the diagonal.</param>
    public BandedSystem(int size, int width, Func<int, int, double> entry)
    {
        this.size = size;
        this.width = width;
        upper = new double[size, width];
        for (int i = 0; i < size; i++)
        {
            for (int d = 0; d < width; d++)
                upper[i, d] = entry(i, d);
        }
        for (int i = 0; i < size; i++)
        {
            for (int below = 1; below < width && i + below < size; below++)
            {
                double factor = upper[i, below] / upper[i, 0];
                for (int d = below; d < width; d++)
                    upper[i + below, d - below] -= factor * upper[i, d];
            }
        }
    }

    /// <summary>Replaces the right-hand side by the solution.</summary>
    public void Solve(Span<double> x)
    {
        for (int i = 0; i < size; i++)
        {
            for (int below = 1; below < width && i + below < size; below++)
                x[i + below] -= upper[i, below] / upper[i, 0] * x[i];
        }
        for (int i = size - 1; i >= 0; i--)
        {
            for (int d = 1; d < width && i + d < size; d++)
                x[i] -= upper[i, d] * x[i + d];
            x[i] /= upper[i, 0];
        }
    }
}
