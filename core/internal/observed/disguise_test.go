package observed

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"saltus/core/internal/lab"
)

// tailor disguises one table.
type tailor struct {
	*rand.Rand
	separator, decimal, grouper string
	quotes                      bool
}

func pick[T any](r tailor, among ...T) T { return among[r.IntN(len(among))] }

// number writes hundredths, so that no cell is ambiguous unless it is a whole number of thousands.
func (r tailor) number(value float64) string {
	if math.IsNaN(value) {
		if gap := pick(r, "", "NA", "n/a", "NaN", "#N/A", "-", ".", "null"); gap != "" || r.separator != " " {
			return gap
		}
		return "na"
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', 2, 64), ".")
	for at := len(whole) - 3; at > 0 && whole[at-1] != '-'; at -= 3 {
		whole = whole[:at] + r.grouper + whole[at:]
	}
	return whole + r.decimal + fraction
}

func (r tailor) line(cells []string) string {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if r.quotes || strings.Contains(cell, r.separator) || strings.Contains(cell, `"`) {
			cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	return strings.Join(cells, r.separator+pick(r, "", "", " "))
}

// calendar returns a header for times, and how it writes them.
func (r tailor) calendar() (header string, write func(t int) string) {
	first := time.Date(1990+r.IntN(40), time.Month(1+r.IntN(12)), 13+r.IntN(10), 0, 0, 0, 0, time.UTC)
	layout := pick(r, "2006-01-02", "2/1/2006", "01/02/2006", "02.01.2006", "2 Jan 2006", "January 2, 2006", "2006-01-02T15:04:05Z")
	switch r.IntN(4) {
	case 0:
		return pick(r, "Year", "Année", "t", "time [yr]"), func(t int) string { return strconv.Itoa(1900 + t) }
	case 1:
		step := pick(r, [3]int{0, 0, 1}, [3]int{0, 1, 0}, [3]int{1, 0, 0})
		return pick(r, "date", "Datum", "t"), func(t int) string { return first.AddDate(t*step[0], t*step[1], t*step[2]).Format(layout) }
	}
	return pick(r, "t", "T", "Time", "time (days)", "Zeit [h]"), strconv.Itoa
}

func (r tailor) text(rows [][3]float64) string {
	timeHeader, when := r.calendar()
	cells := [][]string{{timeHeader, pick(r, "hare", "HARE", "Hares", "Prey", "hare (×1000)", "Hare [n/km²]"),
		pick(r, "lynx", "Lynx", "predator", "Lynx, thousands", "lynx_count"), "Observer", "rain"}}
	for _, i := range r.Perm(len(rows)) {
		row := rows[i]
		cells = append(cells, []string{when(int(row[0])), r.number(row[1]), r.number(row[2]), pick(r, "Müller", `O'Neil; "Jo", Al`), strconv.Itoa(r.IntN(99))})
	}
	order := r.Perm(3 + r.IntN(3))
	lines := pick(r, nil, []string{"Lynx and hare, 1900 to 1920", ""}, []string{"# hare; lynx; 2 of 3", "% é"}, []string{r.line([]string{"Table 1", "", ""})})
	for _, row := range cells {
		var mixed []string
		for _, k := range order {
			mixed = append(mixed, row[k])
		}
		lines = append(lines, r.line(mixed))
		if r.IntN(8) == 0 {
			lines = append(lines, pick(r, "", r.separator+r.separator, "# checked"))
		}
	}
	lines = append(lines, pick(r, nil, []string{""}, []string{"", "Source: Elton and Nicholson (1942), p. 215"}, []string{"* estimated"})...)
	return strings.Join(lines, pick(r, "\n", "\r\n", "\r"))
}

func (r tailor) file(text string) (data []byte) {
	switch r.IntN(4) {
	case 0:
		return []byte("\ufeff" + text)
	case 1:
		order := pick[binary.AppendByteOrder](r, binary.LittleEndian, binary.BigEndian)
		for _, unit := range utf16.Encode([]rune(pick(r, "", "\ufeff") + text)) {
			data = order.AppendUint16(data, unit)
		}
		return data
	case 2:
		for _, c := range text {
			data = append(data, byte(c))
		}
		return data
	}
	return []byte(text)
}

// counts begin at 0 and 1, with both values, so that the calendar shows its zero and its unit.
func (r tailor) counts() (rows [][3]float64) {
	scale := math.Pow10(2 + r.IntN(8))
	value := func() float64 { return math.Round((r.Float64()-0.1)*scale) / 100 }
	for i := range 2 + r.IntN(12) {
		row := [3]float64{float64(i), value(), value()}
		if i > 1 {
			row[0] = float64(r.IntN(12))
			if r.IntN(4) == 0 {
				row[1+r.IntN(2)] = math.NaN()
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func TestDisguisedTablesGiveTheirNumbers(t *testing.T) {
	for seed := range uint64(1000) {
		r := tailor{Rand: rand.New(rand.NewPCG(seed, 0))}
		r.separator, r.decimal, r.quotes = pick(r, ",", ";", "\t", " "), pick(r, ".", ","), r.IntN(4) == 0
		r.grouper = pick(r, "", "", " ", "\u00a0", "'", map[string]string{".": ",", ",": "."}[r.decimal])
		rows := r.counts()
		text := r.text(rows)
		table, err := read(hunt, Decode(r.file(text)))
		if err != nil || len(table.Series) != 2 {
			t.Fatalf("seed %d: %v in\n%s", seed, err, strings.ReplaceAll(text, "\r", "\n"))
		}
		for k, series := range table.Series {
			var got, want [][2]float64
			for i, value := range series.Values {
				got = append(got, [2]float64{table.Times[i], value})
			}
			for _, row := range rows {
				want = append(want, [2]float64{row[0], row[k+1]})
			}
			gap := func(pair [2]float64) bool { return math.IsNaN(pair[1]) }
			got, want = slices.DeleteFunc(got, gap), slices.DeleteFunc(want, gap)
			slices.SortFunc(want, func(a, b [2]float64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d: %s is %v, want %v in\n%s", seed, series.Name, got, want, strings.ReplaceAll(text, "\r", "\n"))
			}
		}
	}
}

// FuzzRead holds that any file is refused as bad input, or gives a well-formed table that reads the same when written cleanly.
func FuzzRead(f *testing.F) {
	for _, table := range []string{
		"t,hare,lynx\n0,30,4\n1,47.2,NA", "Title\r\"Year\";Hare (n);sd\r1900;1.234,5;2\r", "date\ttime\tprey\tweight\n3/14/2020\t6:30 PM\t1\t2",
		"year month total\n2020 Jan 1e3\n# note", "t,species,n\n0,hare,1\n0,lynx,2", "t,0,1\nhare,3,4\nlynx,5,6", "\xff\xfet\x00,\x00",
	} {
		f.Add([]byte(table), "", "", "")
		f.Add([]byte(table), "t=1,hare=2,sd(hare)=3", "1900", "2 weeks")
	}
	f.Fuzz(func(t *testing.T, file []byte, match, zero, unit string) {
		table, err := read(hunt, Decode(file), Match.Name, match, TimeZero.Name, zero, TimeUnit.Name, unit)
		if _, refused := errors.AsType[*lab.InputError](err); refused {
			return
		}
		if err != nil || table.Count() == 0 || !slices.IsSorted(table.Times) || !(table.Times[0] >= 0) {
			t.Fatalf("%s and %v", numbersOf(table), err)
		}
		lines := append([]string{"t"}, strings.Fields(strings.Trim(fmt.Sprint(table.Times), "[]"))...)
		for k, s := range table.Series {
			if len(s.Values) != len(table.Times) || slices.ContainsFunc(s.Weights, func(w float64) bool { return w < 0 || lab.NotFinite(w) }) {
				t.Fatal(numbersOf(table))
			}
			lines[0], table.Series[k].Weights = lines[0]+","+s.Name, nil
			for i, value := range s.Values {
				lines[i+1] += fmt.Sprint(",", value)
			}
		}
		if again, err := read(hunt, strings.Join(lines, "\n"), TimeZero.Name, "0"); err != nil || numbersOf(again) != numbersOf(table) {
			t.Fatalf("%s reads back as %s and %v", numbersOf(table), numbersOf(again), err)
		}
	})
}
