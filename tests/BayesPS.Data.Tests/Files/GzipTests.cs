using System.Text;

namespace BayesPS.Data.Tests;

/// <summary>The verdicts are those of gzip -t 1.13: success, a warning of trailing garbage, or failure.</summary>
public sealed class GzipTests
{
    private static readonly byte[] First = FileTests.Pack("A\n1\n2\n"u8.ToArray());
    private static readonly byte[] Second = FileTests.Pack("3\n"u8.ToArray());

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(10_240)]
    public void Reads_joined_members_padded_with_zeros(int zeros)
    {
        var reading = new Reading([.. First, .. Second, .. new byte[zeros]]);
        Assert.Equal("A=1,2,3", reading.Summary);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Notices_every_cut_but_the_one_between_members()
    {
        byte[] joined = [.. First, .. Second];
        foreach (int length in Enumerable.Range(2, joined.Length - 2).Where(length => length != First.Length))
        {
            Reading.Refusal("DamagedFile", () => new Reading(joined[..length]));
        }
    }

    [Theory]
    [InlineData("junk")]
    [InlineData("\u001Fabc")]
    [InlineData("\0\0\0x")]
    public void Warns_of_trailing_bytes(string trailing)
    {
        var reading = new Reading([.. First, .. Encoding.ASCII.GetBytes(trailing)]);
        Assert.Equal("A=1,2", reading.Summary);
        Assert.Contains("4 trailing bytes", Assert.Single(reading.Warnings));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void Refuses_a_wrong_size_or_checksum(int fromEnd)
    {
        byte[] changed = [.. First];
        changed[^fromEnd] ^= 1;
        Reading.Refusal("DamagedFile", () => new Reading([.. changed, .. Second]));
    }

    [Fact]
    public void Finds_the_end_of_a_member_wherever_it_falls_in_a_buffer()
    {
        foreach (int length in Enumerable.Range(8189, 7))
        {
            // A file name in the header gives the member its length.
            byte[] name = [.. Enumerable.Repeat((byte)'x', length - First.Length - 1), 0];
            byte[] member = [.. First[..3], 8, .. First[4..10], .. name, .. First[10..]];
            Assert.Equal("A=1,2", new Reading(member).Summary);
            Assert.Equal("A=1,2,3", new Reading([.. member, .. Second]).Summary);
            Assert.Empty(new Reading([.. member, 0, 0, 0, 0]).Warnings);
            Reading.Refusal("DamagedFile", () => new Reading([.. member, .. Second[..^1]]));
        }
    }
}
