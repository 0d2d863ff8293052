using System.Globalization;
using System.Text;

namespace AsyncBench.Service.Metrics;

/// <summary>The meters in Prometheus's text format.</summary>
internal static class PrometheusText
{
    public static string Of(Meters meters)
    {
        var page = new StringBuilder();
        void Line(string name, IEnumerable<string> labels, double value) =>
            page.Append(CultureInfo.InvariantCulture, $"{name}{{{string.Join(',', labels)}}} {value}\n");

        foreach (var series in meters.All.OrderBy(series => series.Name, StringComparer.Ordinal))
        {
            var name = series.Name.Replace('.', '_') + series.Suffix;
            string[] labels =
            [
                .. meters.Labels.Select(label => Label(label.Key, label.Value)),
                .. series.Tags.Select(tag => Label(tag.Name, tag.Value)),
            ];
            if (series.Histogram is not { } histogram)
            {
                Line(name, labels, series.Value());
                continue;
            }

            long count = 0;
            foreach (var (edge, inBucket) in LatencyHistogram.Edges.Zip(histogram.Buckets()))
            {
                count += inBucket;
                var top = double.IsFinite(edge) ? edge.ToString(CultureInfo.InvariantCulture) : "+Inf";
                // An outcome that has not happened needs no buckets.
                if (histogram.Seconds > 0 || !double.IsFinite(edge))
                {
                    Line(name + "_bucket", labels.Append(Label("le", top)), count);
                }
            }

            Line(name + "_count", labels, count);
            Line(name + "_sum", labels, histogram.Seconds);
        }

        return page.ToString();
    }

    private static string Label(string name, string value) =>
        $"{name}=\"{value.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n")}\"";
}
