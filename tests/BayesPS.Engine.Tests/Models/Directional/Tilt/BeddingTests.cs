using BayesPS.Engine.Directional;

namespace BayesPS.Engine.Tests.Directional;

public class BeddingTests
{
    [Theory]
    [InlineData(105, 22, 105, 22, 105, 0)]
    [InlineData(105, 22, 15, 0, 15, 0)]
    [InlineData(105, 22, 285, 68, 0, 90)]
    [InlineData(90, 90, 0, 90, 90, 0)]
    [InlineData(90, 180, 30, 40, 330, -40)]
    [InlineData(200, 0, 30, 40, 30, 40)]
    public void Untilting_levels_the_dip_line_keeps_the_strike_and_rights_an_overturned_bed(
        double dipDirection, double dip, double fromDec, double fromInc, double toDec, double toInc)
    {
        var untilted = new Bedding(dipDirection, dip).Untilt(Direction.FromAngles(fromDec, fromInc));
        FieldSamples.AssertAt(toDec, toInc, untilted);
    }

    [Fact]
    public void Parts_of_an_untilting_add_up_and_keep_the_angles_between_directions()
    {
        var bed = new Bedding(311, 127);
        var sample = FieldSamples.Fisher(0, 0, 0, 50, seed: 1);
        foreach (var (one, other) in sample.Zip(sample.Skip(1)))
        {
            Assert.InRange(bed.Untilt(bed.Untilt(one, 0.3), 0.7).AngleTo(bed.Untilt(one)), 0, 1e-10);
            Assert.Equal(one.AngleTo(other), bed.Untilt(one).AngleTo(bed.Untilt(other)), 1e-10);
        }
    }
}
