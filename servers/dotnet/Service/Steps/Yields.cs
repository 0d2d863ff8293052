namespace AsyncBench.Service.Steps;

internal static class Yields
{
    public static byte[] Join(byte[][] parts)
    {
        if (parts.Length == 1)
        {
            return parts[0];
        }

        var joined = new byte[parts.Sum(part => part.Length)];
        var filled = 0;
        foreach (var part in parts)
        {
            part.CopyTo(joined, filled);
            filled += part.Length;
        }

        return joined;
    }
}
