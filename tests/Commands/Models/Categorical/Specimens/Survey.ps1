# A result that is saved with its counts, which those of version 1.0 lack.
@{
    Fit     = {
        'First,Second', 'Yes,No', 'No,', ',Yes', 'Yes,Yes' | ConvertFrom-Csv |
            Get-DirichletPosteriorMean -Property First, Second -Unknown '' -Draws 20 -Seed 1
    }
    Answers = { param($Fit) $Fit | Get-BayesEstimate -Level 0.5 }
}
