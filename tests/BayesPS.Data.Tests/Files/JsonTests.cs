namespace BayesPS.Data.Tests;

/// <summary>The documents are written with single quotes, which stand for double ones.</summary>
public sealed class JsonTests
{
    private const string Frame = "W=1.5,2.5 G=a,b";
    private const string Named = "RowName=x,y " + Frame;

    [Theory]
    [InlineData("{'W':{'0':1.5,'1':2.5},'G':{'0':'a','1':'b'}}", Frame)]
    [InlineData("{'W':{'x':1.5,'y':2.5},'G':{'y':'b','x':'a'}}", Named)]
    [InlineData("{'W':{'3':1.5,'7':2.5},'N':{'7':4,'9':5}}", "RowName=3,7,9 W=1.5,2.5, N=,4,5")]
    [InlineData("{'0':{'W':1.5,'G':'a'},'1':{'W':2.5,'G':'b'}}", Frame)]
    [InlineData("{'x':{'W':1.5,'G':'a'},'y':{'W':2.5,'G':'b'}}", Named)]
    [InlineData("{'columns':['W','G'],'index':[0,1],'data':[[1.5,'a'],[2.5,'b']]}", Frame)]
    [InlineData("{'data':[[1.5,'a'],[2.5,'b']],'index':['x','y'],'columns':['W','G']}", Named)]
    [InlineData("{'columns':['W','G'],'data':[[1.5,'a'],[2.5,'b']]}", Frame)]
    [InlineData("{'schema':{'fields':[{'name':'W'}]},'data':[{'W':1.5,'G':'a'},{'W':2.5,'G':'b'}]}", Frame)]
    [InlineData("[[1.5,'a'],[2.5,'b']]", "Column1=1.5,2.5 Column2=a,b")]
    [InlineData("{'0':1.5,'1':null,'2':2.5}", "Value=1.5,,2.5")]
    [InlineData("{'name':'W','index':[0,1],'data':[1.5,2.5]}", "W=1.5,2.5")]
    [InlineData("{\n 'W':1.5,\n 'G':'a'\n}\n{\n 'W':2.5, /* late */ 'G':'b',\n}", Frame)]
    [InlineData("{'W':1.5,'G':'\\u00e4\\'\\n!'}", "W=1.5 G=ä\"\n!")]
    [InlineData("[{'A':{'b':[1, 2]},'Id':9007199254740993}]", "A={\"b\":[1, 2]} Id=9007199254740993")]
    [InlineData("[{'n':1,'N':100},{'N':200,'n':2}]", "n=1,2 N_2=100,200")]
    [InlineData("[]", "")]
    public void Reads_each_shape(string json, string expected)
    {
        var reading = Read(json);
        Assert.Equal(expected, reading.Summary);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Warns_when_objects_could_be_rows_or_columns()
    {
        const string json = "{'a':{'x':1,'y':2},'b':{'x':3,'y':4}}";
        Assert.Equal("RowName=x,y a=1,2 b=3,4", Read(json).Summary);
        Assert.Contains("-Table index", Assert.Single(Read(json).Warnings));
        Assert.Equal("RowName=a,b x=1,3 y=2,4", Read(json, new() { Table = "index" }).Summary);
    }

    [Fact]
    public void A_key_given_twice_loses_neither_value()
    {
        var reading = Read("[{'A':1,'A':2},{'A':3,'A':4}]");
        Assert.Equal("A=1,3 A_2=2,4", reading.Summary);
        Assert.Single(reading.Warnings);
    }

    [Theory]
    [InlineData("[{'A':1},\n{'A':2}", "InvalidJson")]
    [InlineData("[{'A':1}{'A':2}]", "InvalidJson")]
    [InlineData("[{'A':1},,{'A':2}]", "InvalidJson")]
    [InlineData("[{'A':1.2.3}]", "InvalidJson")]
    [InlineData("[{'A':yes}]", "InvalidJson")]
    [InlineData("[{'A':1}] and more", "InvalidJson")]
    [InlineData("{'columns':['A','B'],'data':[[1,2],[3]]}", "RaggedRow")]
    public void Refuses_what_is_malformed(string json, string errorId) => Reading.Refusal(errorId, () => Read(json));

    [Fact]
    public void Long_columns_and_nested_values_cross_buffers_whole()
    {
        int[] rows = [.. Enumerable.Range(0, 20_000)];
        string Column(Func<int, string> cell) => string.Join(',', rows.Select(row => $"'{row}':{cell(row)}"));
        var table = Read($"{{'A':{{{Column(row => $"{row}")}}},'B':{{{Column(row => $"[{row}, 0]")}}}}}").Table;
        Assert.Equal(rows.Select(row => (double)row), table.Require("A").ToNumbers());
        Assert.Equal(rows.Select(row => $"[{row}, 0]"), table.Require("B").ToTexts());
    }

    private static Reading Read(string json, ReadOptions? options = null) => new(json.Replace('\'', '"'), options);
}
