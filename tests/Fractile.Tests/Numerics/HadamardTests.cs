using System.Numerics;

namespace Fractile.Tests;

public class HadamardTests
{
    [Fact]
    public void Every_matrix_for_up_to_2000_strata_is_orthogonal_and_has_a_constant_first_column()
    {
        int order = 0;
        while (order <= 2000)
        {
            Hadamard matrix = Hadamard.Above(Math.Max(1, order));
            Assert.InRange(matrix.Order, order + 1, order + 16);
            order = matrix.Order;
            ulong[][] columns = [.. Enumerable.Range(0, order).Select(column => Pack(matrix, column))];
            Assert.All(columns[0], word => Assert.Equal(0UL, word));
            Assert.True(AreOrthogonal(columns, order), $"Order {order}");
        }
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3, 4)]
    [InlineData(4, 8)]
    [InlineData(32, 36)]
    [InlineData(50, 52)]
    [InlineData(88, 96)]
    [InlineData(96, 100)]
    [InlineData(240, 244)]
    [InlineData(340, 344)]
    [InlineData(2000, 2004)]
    public void The_order_is_the_smallest_that_the_constructions_give(int strata, int order) => Assert.Equal(order, Hadamard.Above(strata).Order);

    private static ulong[] Pack(Hadamard matrix, int column)
    {
        ulong[] words = new ulong[(matrix.Order + 63) / 64];
        for (int row = 0; row < matrix.Order; row++)
        {
            int sign = matrix.Sign(row, column);
            words[row / 64] |= sign * sign == 1 ? (ulong)((1 - sign) / 2) << (row % 64) : throw new InvalidOperationException($"An entry is {sign}.");
        }

        return words;
    }

    // Two columns of ±1 are orthogonal when they differ in half their rows.
    private static bool AreOrthogonal(ulong[][] columns, int order)
    {
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < i; j++)
            {
                (ulong[] left, ulong[] right) = (columns[i], columns[j]);
                int different = 0;
                for (int word = 0; word < left.Length; word++)
                {
                    different += BitOperations.PopCount(left[word] ^ right[word]);
                }

                if (2 * different != order)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
