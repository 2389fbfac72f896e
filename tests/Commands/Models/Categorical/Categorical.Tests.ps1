Describe 'Get-DirichletPosteriorMean' {
    BeforeAll {
        . "$PSScriptRoot/../../Common.ps1"
        $crime = Get-BayesDataSet crime-survey
        $numbered = @{ CategoryPrior = 1, 2, 3; ReportPrior = (5, 1, 1, 2), (1, 4, 2, 2), (1, 1, 6, 3) }
    }

    It 'sums the crime survey exactly, and says so' {
        $rows = $crime | Get-DirichletPosteriorMean -Property Report -CountProperty Count
        $rows.Category | Should -Be 'Never', 'SecondOnly', 'FirstOnly', 'Both'
        $rows[0].Mean | Assert-Near 0.6212901841457 1e-10
        $rows[3].StdDev | Assert-Near 0.02789428987665 1e-10
        $rows[0].Method, $rows[0].Observations, $rows[0].PriorMean, $rows[0].Mcse | Should -Be 'Exact', 756, 0.25, $null
    }

    It 'finds the columns of a tally, and takes -Ignorable' {
        ($crime | Get-DirichletPosteriorMean -Ignorable)[0].Mean | Assert-Near 0.6942081274156 1e-10
    }

    It 'samples within its stated error, alike on any number of threads' {
        $one, $two = 1, 2 | ForEach-Object {
            ($crime | Get-DirichletPosteriorMean -Method MonteCarlo -Draws 500 -Seed 1 -ThrottleLimit $_)[0]
        }
        $one.Mean | Assert-Near 0.6212901841457 (4 * $one.Mcse)
        $two.Mean | Should -Be $one.Mean
    }

    It 'takes numbered reports by -Report, piped, or counted' {
        (Get-DirichletPosteriorMean @numbered -Report 1, 1, 2, 4, 3, 4, 1 -Method Enumerate)[0].Mean |
            Assert-Near 0.2612667766286 1e-12
        (1, 1, 2, 4, 3, 4, 1 | Get-DirichletPosteriorMean @numbered)[0].Mean | Assert-Near 0.2612667766286 1e-12
        $counted = 1..4 | ForEach-Object { @{ Answer = $_; Times = (40, 25, 20, 15)[$_ - 1] } }
        ($counted | Get-DirichletPosteriorMean @numbered -CountProperty Times)[0].Mean |
            Assert-Near 0.3674340446486 1e-12
    }

    It 'reads a set in any order, with any separator' {
        $plain = 'A', 'A|B', 'A|B', 'C', 'B|C' | Get-DirichletPosteriorMean
        ('A', 'B or A', 'A or  B or A', 'C', 'C or B' | Get-DirichletPosteriorMean -Separator ' or ').Mean |
            Should -Be $plain.Mean
    }

    It 'gives priors by label the meaning of the matrix' {
        $matrix = Get-DirichletPosteriorMean -CategoryPrior 2, 1 -ReportPrior (5, 0, 3, 2), (0.5, 1, 1, 7) `
            -Report 1, 2, 3, 3, 4
        $labelled = 'Yes', 'No', 'Yes|No', 'No|Yes', 'Refused' | Get-DirichletPosteriorMean `
            -CategoryPrior @{ yes = 2 } -WarningAction SilentlyContinue -WarningVariable warnings -ReportPrior @{
            Yes = @{ Yes = 5; 'No|Yes' = 3; Refused = 2 }
            No  = @{ Yes = 0.5; Refused = 7 }
        }
        $labelled.Category | Should -Be 'Yes', 'No'
        "$warnings" | Should -BeLike '*not taken for categories: Refused*'
        $labelled[0].Mean | Assert-Near $matrix[0].Mean 1e-12
    }

    It 'takes reports that are not the names of categories' {
        $test = [ordered]@{ Well = @{ Positive = 1; Negative = 9 }; Sick = @{ Positive = 9; Negative = 1 } }
        $rows = 'Positive' | Get-DirichletPosteriorMean -ReportPrior $test
        $rows.Category | Should -Be 'Well', 'Sick'
        $rows[1].Mean | Assert-Near (1.9 / 3) 1e-12
    }

    It 'keeps a category that nobody reported, in the order given' {
        $rows = 'b', 'B', 'A' | Get-DirichletPosteriorMean -Category C, B, A -CategoryPrior 0.5
        $rows.Category | Should -Be 'C', 'B', 'A'
        $rows[0].Mean | Assert-Near (0.5 / 4.5) 1e-12
        $rows[1].Mean | Assert-Near (2.5 / 4.5) 1e-12
    }

    It 'fits groups, and goes on past one that fails' {
        $rows = 'x:A', 'y:B', 'x:B', 'y:A', 'y:A', 'z:A|' | ConvertFrom-Csv -Delimiter : -Header Town, Answer
        $result = $rows | Get-DirichletPosteriorMean -GroupBy Town -ErrorAction SilentlyContinue -ErrorVariable failures
        $result | ForEach-Object { "$($_.Group)$($_.Category) $([math]::Round(10 * $_.Mean, 9))" } |
            Should -Be 'xA 5', 'xB 5', 'yA 6', 'yB 4'
        "$failures" | Should -BeLike "Group 'z':*Row 6*-Separator*"
    }

    It 'warns: <Message>' -ForEach @(
        @{ Message = '*differ only in case*'; Reports = 'Low', 'low', 'Mid'; Arguments = @{} }
        @{ Message = "'Low' and 'Low.' differ*"; Reports = 'Low', 'Low.', 'Mid'; Arguments = @{} }
        @{ Message = '*no report names: Mdi*'; Reports = 'Low', 'Mid'; Arguments = @{ CategoryPrior = @{ Mdi = 2 } } }
        @{ Message = '*as first seen: Mid, Low*'; Reports = 'Mid', 'Low'; Arguments = @{ CategoryPrior = 1, 2 } }
        @{
            Message = '*-CountProperty Count*'
            Reports = @{ R = 'A'; Count = 2 }, @{ R = 'A'; Count = 3 }, @{ R = 'B'; Count = 1 }; Arguments = @{}
        }
    ) {
        $null = $Reports |
            Get-DirichletPosteriorMean @Arguments -WarningAction SilentlyContinue -WarningVariable warnings
        "$warnings" | Should -BeLike $Message
    }

    It 'refuses with <Id>: <Message>' -ForEach @(
        @{
            Id = 'PriorShape'; Message = '*3 categories*2 numbers*'
            Command = { Get-DirichletPosteriorMean -CategoryPrior 1, 2 -ReportPrior (1, 1), (1, 1), (1, 1) -Report 1 }
        }
        @{
            Id = 'PriorShape'; Message = '*Row 2*'
            Command = { Get-DirichletPosteriorMean -ReportPrior (1, 1), (1, 1, 1) -Report 1 }
        }
        @{
            Id = 'PriorShape'; Message = '*a row of numbers*'
            Command = { Get-DirichletPosteriorMean -ReportPrior 1, 1, 1 -Report 1 }
        }
        @{
            Id = 'PriorShape'; Message = '*name 2 categories*'
            Command = { 'A', 'B' | Get-DirichletPosteriorMean -CategoryPrior 1, 2, 3 }
        }
        @{
            Id = 'InvalidPrior'; Message = "*category '2'*"
            Command = { Get-DirichletPosteriorMean -CategoryPrior 1, 0 -ReportPrior (1, 1), (1, 1) -Report 1 }
        }
        @{
            Id = 'InvalidPrior'; Message = "*'lots'*"
            Command = { 'A', 'B' | Get-DirichletPosteriorMean -CategoryPrior @{ A = 'lots' } }
        }
        @{
            Id = 'ImpossibleReport'; Message = '*report*2*'
            Command = { Get-DirichletPosteriorMean -ReportPrior (1, 0), (1, 0) -Report 1, 2 }
        }
        @{
            Id = 'ImpossibleReport'; Message = "Row 2*'B'*"
            Command = { 'A', 'B', 'A|B' | Get-DirichletPosteriorMean -ReportPrior @{ B = @{ B = 0 } } }
        }
        @{
            Id = 'UnknownReport'; Message = 'Row 2*from 1 to 4*'
            Command = { Get-DirichletPosteriorMean @numbered -Report 1, 0 }
        }
        @{
            Id = 'UnknownReport'; Message = "Row 2*'C'*"
            Command = { 'A', 'B|C' | Get-DirichletPosteriorMean -Category A, B }
        }
        @{
            Id = 'UnknownCategory'; Message = "*'C'*"
            Command = { 'A', 'B' | Get-DirichletPosteriorMean -Category A, B -CategoryPrior @{ C = 1 } }
        }
        @{ Id = 'EmptyLabel'; Message = 'Row 2*'; Command = { 'A', 'B|' | Get-DirichletPosteriorMean } }
        @{
            Id = 'InvalidCount'; Message = 'Row 2*'
            Command = { @{ R = 'A'; N = 1 }, @{ R = 'B'; N = 1.5 } | Get-DirichletPosteriorMean -CountProperty N }
        }
        @{
            Id = 'EnumerateTooLarge'; Message = '*-Method Exact*'
            Command = { $crime | Get-DirichletPosteriorMean -Method Enumerate }
        }
        @{ Id = 'ReportsGivenTwice'; Message = '*'; Command = { 'A' | Get-DirichletPosteriorMean -Report 'B' } }
    ) {
        $Command | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }
}
