package observed

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/option"
)

const (
	hunt = "hare' = hare*(1 - lynx) \"prey\"\nlynx' = lynx*(hare - 1) \"predator, thousands\"\ntotal = hare + lynx\nhare(0) = 1; lynx(0) = 2"
	// heat has names that differ only in case, from each other and from time.
	heat = "T' = -T\nx' = -x\nX' = -X\nT(0) = 1; x(0) = 1; X(0) = 1"
)

var settings sync.Map

// read takes further options in pairs of name and value.
func read(source, table string, more ...string) (*Table, error) {
	s, known := settings.Load(source)
	if !known {
		m, err := lang.Parse(source)
		if err != nil {
			panic(err)
		}
		s = lab.Setting{Model: m}
		settings.Store(source, s)
	}
	own, _ := s.(lab.Setting)
	own.Options = option.Values{Data.Name: table}
	for i := 0; i < len(more); i += 2 {
		own.Options[more[i]] = more[i+1]
	}
	own.Request.Options = own.Options
	return Read(&own)
}

// numbersOf spells out all numbers of a table.
func numbersOf(table *Table) string {
	text := fmt.Sprint("t", table.Times)
	for _, s := range table.Series {
		text += fmt.Sprint(" ", s.Name, s.Values)
		if s.Weights != nil {
			text += fmt.Sprint(" weights", s.Weights)
		}
	}
	return text
}

func TestTablesAreReadAsMeant(t *testing.T) {
	const both, one = "t[0 1] hare[30 47.2] lynx[4 6.1]", "t[0 1] hare[30 47.2]"
	for _, c := range []struct {
		table, want, note string
		options           []string
	}{
		{table: "sep=;\nZeit;Hare;Lynx\n0;30;4\n1;47,2;6,1", want: both},
		{table: "\"t\" \"hare\" \"lynx\"\n\"1\" 0 30 4\n\"2\" 1 47.2 6.1", want: both, note: "number the rows"},
		{table: ",t,hare,lynx\n0,0,30,4\n1,1,47.2,6.1", want: both},
		{table: "# t hare lynx\n0.0e+00 3.0e+01 4\n# a hard winter\n1 4.72E1 6.1", want: both},
		{table: "# made by hand\n#t,hare,lynx\n0,30,4\n1,47.2,6.1", want: both},
		{table: "# lynx hare time\n# t hare fox\n0 30 4\n1 47.2 6.1", want: one},
		{table: "t\t\thare\tlynx\n0\t\t30\t\t4\n1\t\t47.2\t6.1", want: both},
		{table: "| t | hare | lynx |\n|---|---|---|\n| 0 | 30 | 4 |\n| 1 | 47.2 | 6.1 |", want: both},
		{table: "t,\"Hare\n(thousands)\",\"Lynx, \"\"wild\"\"\"\n0,30,4\n1,47.2,6.1", want: both},
		{table: "time,hare,lynx\nyears,thousands,thousands\n0,30,4\n1,47.2,6.1", want: both},
		{table: "\"Pelts of hare, lynx\nFrom,1900,1901\nt,hare,lynx\n0,30,4\n1,47.2,6.1", want: both},
		{table: "Hare and lynx 1900 1901\nyear hare lynx\n1900 30 4\n1901 47.2 6.1\nRevised 1942", want: both, note: "t = 0 is 1900, and t is in years."},
		{table: "Time (d),Number of hares,lynx_count\n0,30,4\n1,47.2,6.1\nmean,38.6,5.05", want: both, note: "line 4"},
		{table: "t,Prey,Predators (1000s)\n0,30,4\n1,47.2,6.1", want: both},
		{table: "t,hare(t),log hare,lynx (log),ln(lynx)\n0,30,3,1,1\n1,47.2,4,2,2", want: one, note: `left out: "log hare", "lynx (log)" and "ln(lynx)"`},
		{table: "t,hare\n0,30\nt,hare\n1,47.2", want: one},
		{table: "t,hare,remark\n0,30,cold, wet\n1,47.2", want: one},
		{table: "Season,hare\n0,30\n1,47.2", want: one, note: "times are taken from column 1"},
		{table: "year,t,hare\n1950,0,30\n1951,1,47.2", want: one},
		{table: "t,total\n0,34", want: "t[0] total[34]"},
		{table: "t,hare,lynx\n0,30,\n1,,6.1\n2,NA,NA\nNA,5,5", want: "t[0 1] hare[30 NaN] lynx[NaN 6.1]", note: "line 5"},
		{table: "t,species,count\n0,Hare,30\n0,lynx,4\n1,lynx,6.1\n1,hare,47.2\n1,fox,2", want: both, note: `"fox"`},
		{table: "year,1900,1901\nhare,30,47.2\nlynx,4,6.1", want: both, note: "rows"},

		{table: "t;hare\n0;1.234\n1;1.234,5", want: "t[0 1] hare[1234 1234.5]", note: "1.234 is 1234"},
		{table: "t\thare\n0\t1,234\n1\t1,234,567", want: "t[0 1] hare[1234 1.234567e+06]"},
		{table: "t;hare\n0,5;1,234", want: "t[0.5] hare[1.234]"},
		{table: "t;hare\n0;1,234", options: []string{"decimal", "comma"}, want: "t[0] hare[1.234]"},
		{table: "t;hare\n0;1,234", options: []string{"decimal", "point"}, want: "t[0] hare[1234]"},
		{table: "t;hare\n0;1'234.5\n1;−1 234,5", want: "t[0 1] hare[1234.5 -1234.5]"},

		{table: "date,hare\n2020-02-28,30\n2020-03-01,47.2", want: "t[0 2] hare[30 47.2]", note: "t = 0 is 2020-02-28, and t is in days."},
		{table: "date,hare\n1900-07-01,30\n1901-07-01,47.2", want: one, note: "in years"},
		{table: "date,hare\n31/01/2020,30\n29/02/2020,47.2", want: one, note: "in months"},
		{table: "date,hare\n03/12/2020,30\n03/13/2020,47.2", want: one},
		{table: "date,hare\n03/04/2020,30\n04/04/2020,47.2", options: []string{"dateOrder", "dmy"}, want: one, note: "2020-04-03"},
		{table: "Datum;hare\n03.04.2020;30\n04.04.2020;47,2", want: one, note: "3 April 2020"},
		{table: "when,hare\n\"Mar 1, 2020\",30\n2-Mar-2020,47.2", want: one},
		{table: "date,hare\n20200229,30\n20200301,47.2", want: one},
		{table: "date,hare\n43890,30\n43891,47.2", want: one, note: "in days"},
		{table: "year,month,hare\n2019,Dec,30\n2020,Jan,47.2", want: one, note: "in months"},
		{table: "date time hare\n2020-03-01 18:00 30\n2020-03-02 06:00 47.2", want: "t[0 0.5] hare[30 47.2]"},
		{table: "t hare\n2020-03-01 18:00 30\n2020-03-02T07:00:00+01:00 47.2", want: "t[0 0.5] hare[30 47.2]"},
		{table: "time,hare\n11:30 AM,30\n12:30 PM,47.2", want: one, note: "t = 0 is 11:30:00, and t is in hours."},
		{table: "date,hare\n2020-03-08,30\n2020-03-22,47.2", options: []string{"timeZero", "2020-03-01", "timeUnit", "weeks"}, want: "t[1 3] hare[30 47.2]"},
		{table: "year,hare\n1899,9\n1900,30\n1910,47.2", options: []string{"timeZero", "1900", "timeUnit", "10 years"}, want: one, note: "before t = 0: line 2"},
		{table: "t,hare\n1900,30\n1901,47.2", options: []string{"timeZero", "0"}, want: "t[1900 1901] hare[30 47.2]"},
		{table: "day,hare\n1900,30\n1901,47.2", want: "t[1900 1901] hare[30 47.2]"},
		{table: "t (h),hare\n0,30\n24,47.2", options: []string{"timeUnit", "day"}, want: one},

		{table: "t,hare,hare_sd,lynx,SE (lynx)\n0,30,2,4,0.5", want: "t[0] hare[30] weights[0.25] lynx[4] weights[4]"},
		{table: "t,hare,±,lynx,±\n0,30,2,4,0.5", want: "t[0] hare[30] weights[0.25] lynx[4] weights[4]"},
		{table: "t,hare,lynx,weight\n0,30,4,3", want: "t[0] hare[30] weights[3] lynx[4] weights[3]"},
		{table: "t,hare,lynx,sd\n0,30,4,3", want: "t[0] hare[30] lynx[4]", note: `left out: "sd"`},
		{table: "t,hare,sd\n0,30,0\n1,47.2,1", want: one, note: "In line 2, column 3"},

		{table: "0,30,4\n1,47.2,6.1", options: []string{"match", "t=1,hare=2,lynx=3"}, want: both},
		{table: "t,lynx,hare\n0,30,4\n1,47.2,6.1", options: []string{"match", "hare=lynx, lynx=HARE"}, want: both},
		{table: "t,hare,lynx\n0,30,4\n1,47.2,6.1", options: []string{"match", "lynx="}, want: one},
		{table: "t,hare,hare\n0,30,4\n1,47.2,6.1", options: []string{"match", "=3"}, want: one},
		{table: "t,hare,hare\n0,30,29", options: []string{"match", "hare=2,hare=3"}, want: "t[0 0] hare[29 30]", note: "more than once"},
	} {
		table, err := read(hunt, c.table, c.options...)
		if err != nil {
			t.Errorf("%q is refused: %v", c.table, err)
		} else if got, notes := numbersOf(table), strings.Join(table.Notes, " "); got != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%q gives %s with the notes %q, want %s with %q", c.table, got, notes, c.want, c.note)
		}
	}
}

func TestNamesGoBeforeLookalikes(t *testing.T) {
	for _, c := range [][3]string{
		{heat, "T,X,t,x\n1,2,3,4", "t[3] T[1] x[4] X[2]"},
		{heat, "time,t\n1,2", "t[1] T[2]"},
		{hunt, "T,hare\n1,2", "t[1] hare[2]"},
		{"N(n+1) = 2*N(n)\nN(0) = 1", "n,N\n1,2", "t[1] N[2]"},
		{"x_1' = -x_1\nalpha' = -alpha\nx_1(0) = 1; alpha(0) = 1", "t,x₁,α\n1,2,3", "t[1] x1[2] alpha[3]"},
		{"w' = -w\nerr' = -err\nw(0) = 1; err(0) = 1", "t,w,err,w_sd\n1,2,3,2", "t[1] w[2] weights[0.25] err[3]"},
	} {
		if table, err := read(c[0], c[1]); err != nil || numbersOf(table) != c[2] {
			t.Errorf("%q gives %s and %v, want %s", c[1], numbersOf(table), err, c[2])
		}
	}
}

func TestDoubtsAreRefusedWithCauseAndPlace(t *testing.T) {
	for _, c := range [][]string{
		{"t;hare\n0;7\n1;1,234", `In line 3, column 2 ("hare"), "1,234" could be 1234 with a decimal point or 1.234 with a decimal comma`},
		{"t;hare\n0;987\n1;1.234", `line 3, column 2 ("hare"), "1.234" could be`},
		{"t,hare\n0,30\n1,47,2", "Line 3 has 3 cells, but the table has 2 columns. If commas"},
		{"t,hare,lynx\n0,30,4,\n1,47,2,6\n", "Line 3 has 4 cells"},
		{"t hare lynx\n0 30 4\n1 6.1", "Line 3 has 2 cells"},
		{"t,hare\n0,30\n1,<5", `In line 3, column 2 ("hare"), "<5" is not a number`},
		{"t,hare\n0,30\n1,1e999", `"1e999" is not a number`},
		{"t,hare\n0,30\n1,Inf\n2,3", `"Inf" is not a number`},
		{"t,hare\n0,30\nl,40\n2,50", `In line 3, column 1 ("t"), "l" is not a time`},
		{"t,hare\n0,30\n1,40\n2O,50", `"2O" is not a time`},
		{"t,hare\n-1,30\n0,40", `"-1" is before the model starts`},
		{"date,hare\n03/04/2020,30\n05/04/2020,31", `In line 2, column 1 ("date"), "03/04/2020" could be 3 April or 4 March`},
		{"date,hare\n13/04/2020,30\n04/14/2020,31", `"04/14/2020" is not a date in the order dmy`},
		{"date,hare\n13/04/20,30\n14/04/20,31", "four digits"},
		{"date,hare\n2021-02-28,30\n2021-02-29,31", `"2021-02-29" is not a time`},
		{"t,hare,Prey\n0,30,31", `Both column 2 ("hare") and column 3 ("Prey") could be hare`},
		{"date,day,hare\n2020-03-01,5,31", `Both column 1 ("date") and column 2 ("day") could be the time`},
		{"plot,visit,hare\n1,2,3", "No column is known to be the time"},
		{"t,fox\n0,3", `Line 1 has the headers "fox", and the model has hare, lynx and total`},
		{"My counts\n\n0,30,4\n1,47.2,6.1", "no header: line 3"},
		{"t,hare,lynx\n0,1,2\n1,2,3\n\nt,lynx,hare\n0,5,6", "second table seems to begin in line 5"},
		{"t,hare,lynx\n0,1,2\n\nt,lynx,hare\n0,5,6\n1,2,3", "second table seems to begin in line 4"},
		{"t,hare\n0,NA", "no values"},
		{"t,hare\n", "No line of the table has a time and a value"},
		{" \n", "empty"},
		{"PK\x03\x04\x14\x00 \x00", ".xlsx"},
		{Decode([]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + strings.Repeat("\x00", 500))), ".xls)"},
		{"t,hare\n0,\x001", "line 2 has a zero byte"},
		{"t,hare\n" + strings.Repeat("0,1\n", MaxRows+1), "20,001 rows, but the limit is 20,000"},
		{strings.Repeat("0,1\n", MaxBytes/4+1), "limit of 1 MB"},
		{"counts.csv", "not the text of a table"},
		{"kept.1-2", "too large for the link"},
		{"t,hare\n0,1", "no column \"Hares\"", "match", "hare=Hares"},
		{"t,hare\n0,1", `no variable or quantity "fox"`, "match", "fox=2"},
		{"t,hare\n0,1", "no unit of time", "timeUnit", "fortnight"},
		{"t,hare\n0,1", "gives no unit", "timeUnit", "day"},
		{"date,hare\n2020-03-01,1", "like 2020-03-01", "timeZero", "01/02/2020"},
	} {
		if _, err := read(hunt, c[0], c[2:]...); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.80q gives the error %v, want %s", c[0], err, c[1])
		}
	}
}
