namespace Splitting.Pde;

/// <summary>One end of one axis.</summary>
public enum GridSide
{
    /// <summary>Where x is least.</summary>
    XLower,

    /// <summary>Where x is greatest.</summary>
    XUpper,

    /// <summary>Where y is least.</summary>
    YLower,

    /// <summary>Where y is greatest.</summary>
    YUpper,

    /// <summary>Where z is least.</summary>
    ZLower,

    /// <summary>Where z is greatest.</summary>
    ZUpper,
}
