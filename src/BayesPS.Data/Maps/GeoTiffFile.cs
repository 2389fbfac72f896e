using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;

namespace BayesPS.Data.Maps;

/// <summary>Writes a raster as a compressed GeoTIFF of doubles, with NaN where there is no value.</summary>
internal static class GeoTiffFile
{
    private const TiffTag ModelPixelScale = (TiffTag)33550;
    private const TiffTag ModelTiepoint = (TiffTag)33922;
    private const TiffTag GeoKeyDirectory = (TiffTag)34735;
    private const TiffTag GdalMetadata = (TiffTag)42112;
    private const TiffTag GdalNoData = (TiffTag)42113;
    private const int StripBytes = 1 << 16;

    public static void Write(Stream stream, Raster raster, ReferenceSystem? system, CancellationToken cancellation)
    {
        using var tiff = Tiff.ClientOpen("map", "w", stream, new BorrowedStream());
        DescribeImage(tiff, raster);
        DescribePlace(tiff, raster, system);
        double[] values = new double[raster.Columns];
        byte[] bytes = new byte[sizeof(double) * raster.Columns];
        foreach (var (plane, band) in raster.Bands.Index())
        {
            for (int row = 0; row < raster.Rows; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int column = 0; column < raster.Columns; column++)
                {
                    values[column] = band.ValueAt(column, row);
                }

                Buffer.BlockCopy(values, 0, bytes, 0, bytes.Length);
                Require(tiff.WriteScanline(bytes, row, (short)plane));
            }
        }

        Require(tiff.WriteDirectory());
    }

    private static void DescribeImage(Tiff tiff, Raster raster)
    {
        Set(tiff, TiffTag.IMAGEWIDTH, raster.Columns);
        Set(tiff, TiffTag.IMAGELENGTH, raster.Rows);
        Set(tiff, TiffTag.SAMPLESPERPIXEL, raster.Bands.Count);
        Set(tiff, TiffTag.BITSPERSAMPLE, 8 * sizeof(double));
        Set(tiff, TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        Set(tiff, TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        Set(tiff, TiffTag.PLANARCONFIG, raster.Bands.Count > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG);
        Set(tiff, TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        Set(tiff, TiffTag.ROWSPERSTRIP, Math.Clamp(StripBytes / (sizeof(double) * raster.Columns), 1, raster.Rows));
        if (raster.Bands.Count > 1)
        {
            Set(tiff, TiffTag.EXTRASAMPLES, raster.Bands.Count - 1, new short[raster.Bands.Count - 1]);
        }
    }

    private static void DescribePlace(Tiff tiff, Raster raster, ReferenceSystem? system)
    {
        TiffFieldInfo[] tags =
        [
            Declare(ModelPixelScale, TiffType.DOUBLE),
            Declare(ModelTiepoint, TiffType.DOUBLE),
            Declare(GeoKeyDirectory, TiffType.SHORT),
            Declare(GdalMetadata, TiffType.ASCII),
            Declare(GdalNoData, TiffType.ASCII),
        ];
        tiff.MergeFieldInfo(tags, tags.Length);
        Set(tiff, ModelPixelScale, 3, new[] { raster.CellWidth, raster.CellHeight, 0 });
        Set(tiff, ModelTiepoint, 6, new[] { 0, 0, 0, raster.Left, raster.Top, 0 });
        Set(tiff, GdalMetadata, BandNames(raster));
        Set(tiff, GdalNoData, "nan");
        if (system is not null)
        {
            short[] keys = GeoKeys(system);
            Set(tiff, GeoKeyDirectory, keys.Length, keys);
        }
    }

    /// <summary>A header, and then for each key its ID, 0 for "the value follows", a count and the value.</summary>
    private static short[] GeoKeys(ReferenceSystem system)
    {
        const short ModelType = 1024;
        const short RasterType = 1025;
        const short PixelIsArea = 1;
        short model = system.IsGeographic ? (short)2 : (short)1;
        short codeKey = system.IsGeographic ? (short)2048 : (short)3072;
        return
        [
            1, 1, 0, 3,
            ModelType, 0, 1, model,
            RasterType, 0, 1, PixelIsArea,
            codeKey, 0, 1, (short)system.Epsg,
        ];
    }

    // GDAL unescapes an item's text twice. The tag is ASCII, so other letters go as character references.
    private static string BandNames(Raster raster)
    {
        var items = raster.Bands.Select((band, index) => new XElement(
            "Item",
            new XAttribute("name", "DESCRIPTION"),
            new XAttribute("sample", index),
            new XAttribute("role", "description"),
            string.Concat(band.Name.EnumerateRunes().Select(Escape))));
        return new XElement("GDALMetadata", items).ToString(SaveOptions.DisableFormatting);

        static string Escape(System.Text.Rune letter) =>
            letter.Value is < ' ' or > '~' or '&' or '<' or '>' ? $"&#{letter.Value};" : letter.ToString();
    }

    private static TiffFieldInfo Declare(TiffTag tag, TiffType type) => new(
        tag,
        TiffFieldInfo.Variable,
        TiffFieldInfo.Variable,
        type,
        FieldBit.Custom,
        okToChange: true,
        passCount: type != TiffType.ASCII,
        $"Tag {(int)tag}");

    private static void Set(Tiff tiff, TiffTag tag, params object[] value) => Require(tiff.SetField(tag, value));

    private static void Require(bool succeeded)
    {
        if (!succeeded)
        {
            throw new IOException("The TIFF could not be encoded.");
        }
    }

    /// <summary>Leaves the stream open for its owner.</summary>
    private sealed class BorrowedStream : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }
}
