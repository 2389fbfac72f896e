@{
    Fit = {
        0..11 | ForEach-Object {
            @{ Day = ([datetime] '2025-03-01').AddDays($_); Failed = $_ -lt 6 ? $_ % 3 : 14 + $_ % 4; Runs = 40 }
        } |
            Find-BayesChangePoint -Property Failed -Trials Runs -OrderBy Day -Series
    }
}
