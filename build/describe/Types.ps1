# The type file that carries a result whole through jobs, remoting and Export-Clixml: its visible properties travel
# with a hidden one that holds its saved form, from which the receiver rebuilds it.
function ConvertTo-TypeXml([Reflection.Assembly] $Assembly) {
    $transport = $Assembly.GetType('BayesPS.Cmdlets.FitTransport', $true)
    $converter = "<TypeConverter><TypeName>$transport</TypeName></TypeConverter>"
    $types = foreach ($type in $transport::GetCarriedTypes()) {
        $names = -join (@($type.GetProperties().Name) + $transport::PropertyName).ForEach({ "<Name>$_</Name>" })
        "<Type><Name>$type</Name><Members><CodeProperty IsHidden='true'><Name>$($transport::PropertyName)</Name>" +
        "<GetCodeReference><TypeName>$transport</TypeName><MethodName>Pack</MethodName></GetCodeReference>" +
        '</CodeProperty><MemberSet><Name>PSStandardMembers</Name><Members>' +
        '<NoteProperty><Name>SerializationMethod</Name><Value>SpecificProperties</Value></NoteProperty>' +
        "<PropertySet><Name>PropertySerializationSet</Name><ReferencedProperties>$names</ReferencedProperties>" +
        "</PropertySet></Members></MemberSet></Members>$converter</Type>"

        "<Type><Name>Deserialized.$type</Name><Members><MemberSet><Name>PSStandardMembers</Name><Members>" +
        "<NoteProperty><Name>TargetTypeForDeserialization</Name><Value>$type</Value></NoteProperty>" +
        '</Members></MemberSet></Members></Type>'
    }
    "<Types>`n<Type><Name>BayesPS.BayesFit</Name>$converter</Type>`n$($types -join "`n")`n</Types>`n"
}
