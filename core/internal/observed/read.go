package observed

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/option"
)

// reader holds a table on its way from text to numbers.
type reader struct {
	options option.Values
	names   []name
	// counts says that the model is a map, whose time is called n.
	counts bool

	separator byte
	header    row
	rows      []row
	// transposed says that rows are the columns of the file.
	transposed bool
	// time is the column of times, or -1. timeParts are those that complete it to a date.
	time      int
	timeParts []int

	table *Table
}

// Read reads the option Data for a setting's model. Its error is bad input, and the table then has
// only the Columns and Doubts that were found by then.
func Read(s *lab.Setting) (*Table, error) {
	r := &reader{options: s.Options, counts: s.Model.Generation() >= 0, time: -1, table: &Table{}}
	for _, v := range s.Model.Variables {
		r.names = append(r.names, nameOf(v.Name, v.Label))
	}
	for _, q := range s.Model.Quantities {
		r.names = append(r.names, nameOf(q.Name, q.Label))
	}
	err := r.read(dataOf(s.Request))
	if err != nil {
		r.table = &Table{Columns: r.table.Columns, Doubts: r.table.Doubts}
	}
	return r.table, err
}

func (r *reader) read(data string) error {
	text, err := textOf(data)
	if err != nil {
		return err
	}
	if text, err = plain(text); err != nil {
		return err
	}
	r.rows, r.separator = separated(text)
	for _, step := range []func() error{r.findHeader, r.match, r.keepData, r.collect} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// observation is one value. Its spread is a standard deviation or a weight, or 0 if it has neither.
type observation struct{ t, value, spread float64 }

// collect fills the table. The observations of each name are sorted on their own, so that no order in the file shows.
func (r *reader) collect() error {
	times, err := r.times()
	if err != nil {
		return err
	}
	var early []int
	for i, t := range times {
		if t < 0 {
			early = append(early, r.rows[i].line)
		}
	}
	if early != nil {
		r.note("Left out as before t = 0: %s.", lines(early))
	}
	var all [][]observation
	var roles []Role
	for i, n := range r.names {
		found, role, err := r.observations(n.name, times)
		if err != nil {
			return err
		}
		if len(found) > 0 {
			header := r.table.Columns[r.columnsOf(Value, n.name)[0]].Header
			r.table.Series = append(r.table.Series, Series{Name: n.name, Index: i, Header: header})
			all, roles = append(all, found), append(roles, role)
		}
	}
	if len(all) == 0 {
		return lab.BadInput("The matched columns have no values from t = 0 on.")
	}
	r.merge(all, roles)
	return nil
}

// observations returns those of a name in order, and the role of their spreads.
func (r *reader) observations(name string, times []float64) (found []observation, role Role, err error) {
	spreadColumns := slices.Concat(r.columnsOf(Deviation, name), r.columnsOf(Weight, name))
	if len(spreadColumns) == 0 {
		spreadColumns = r.columnsOf(Weight, "")
	}
	columns, spreads := r.columnsOf(Value, name), make([]float64, len(times))
	if len(columns) > 0 && len(spreadColumns) > 0 {
		if len(spreadColumns) > 1 {
			return nil, role, lab.BadInput("Both %s and %s could weight %s. Match one, as in %s(%[3]s)=%[5]d.",
				r.title(spreadColumns[0]), r.title(spreadColumns[1]), name, r.table.Columns[spreadColumns[0]].Role, spreadColumns[0]+1)
		}
		role = r.table.Columns[spreadColumns[0]].Role
		if spreads, err = r.numbers(spreadColumns[0]); err != nil {
			return nil, role, err
		}
	}
	for _, column := range columns {
		values, err := r.numbers(column)
		if err != nil {
			return nil, role, err
		}
		for i, value := range values {
			if math.IsNaN(value) || times[i] < 0 {
				continue
			}
			if w := weightOf(spreads[i], role); role != Unused && (spreads[i] < 0 || lab.NotFinite(w)) {
				r.note("%s cannot weight the value beside it, so that column is left out.", r.place(r.rows[i], spreadColumns[0]))
				role = Unused
			}
			found = append(found, observation{times[i], value, spreads[i]})
		}
	}
	if len(columns) > 0 && len(found) == 0 {
		r.note("There are no values of %s.", name)
	}
	slices.SortFunc(found, func(a, b observation) int {
		return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.value, b.value), cmp.Compare(a.spread, b.spread))
	})
	return found, role, nil
}

func weightOf(spread float64, role Role) float64 {
	if role == Deviation {
		return 1 / (spread * spread)
	}
	return spread
}

// merge lays the observations of all series along one list of times.
func (r *reader) merge(all [][]observation, roles []Role) {
	table := r.table
	for {
		t := math.Inf(1)
		for _, left := range all {
			if len(left) > 0 {
				t = min(t, left[0].t)
			}
		}
		if math.IsInf(t, 1) {
			break
		}
		table.Times = append(table.Times, t)
		for k, left := range all {
			series, next, weight := &table.Series[k], observation{t, math.NaN(), math.NaN()}, 0.0
			if len(left) > 0 && left[0].t == t {
				next, weight, all[k] = left[0], weightOf(left[0].spread, roles[k]), left[1:]
			}
			series.Values = append(series.Values, next.value)
			if roles[k] != Unused {
				series.Weights = append(series.Weights, weight)
			}
			if roles[k] == Deviation {
				series.Deviations = append(series.Deviations, next.spread)
			}
		}
	}
	if len(slices.Compact(slices.Clone(table.Times))) < len(table.Times) {
		r.note("Some times occur more than once. Each value counts as an observation of its own.")
	}
}

func (r *reader) columnsOf(role Role, name string) (found []int) {
	for i, column := range r.table.Columns {
		if column.Role == role && column.Name == name {
			found = append(found, i)
		}
	}
	return found
}

// used lists the columns that have a role, but for those that only complete a date.
func (r *reader) used() (found []int) {
	for i, column := range r.table.Columns {
		if column.Role != Unused && !slices.Contains(r.timeParts, i) {
			found = append(found, i)
		}
	}
	return found
}

func (r *reader) allNames() []string {
	names := make([]string, len(r.names))
	for i, n := range r.names {
		names[i] = n.name
	}
	return names
}

func (r *reader) note(format string, arguments ...any) {
	if note := fmt.Sprintf(format, arguments...); !slices.Contains(r.table.Notes, note) {
		r.table.Notes = append(r.table.Notes, note)
	}
}

// title names a column within a sentence.
func (r *reader) title(column int) string {
	title := "column " + strconv.Itoa(column+1)
	if header := r.table.Columns[column].Header; header != "" {
		title += " (" + quote(header) + ")"
	}
	return title
}

// place begins a sentence about a cell.
func (r *reader) place(row row, column int) string {
	if r.transposed {
		return fmt.Sprintf("In the row %s, %s", quote(r.table.Columns[column].Header), quote(row.cell(column)))
	}
	return fmt.Sprintf("In line %d, %s, %s", row.line, r.title(column), quote(row.cell(column)))
}

// quote shows the user's text, shortened and without control characters.
func quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}

// listed joins the first few words.
func listed(words []string) string {
	const most = 8
	if len(words) > most {
		words = append(words[:most-1:most-1], strconv.Itoa(len(words)-most+1)+" more")
	}
	if len(words) < 2 {
		return cmp.Or(strings.Join(words, ""), "none")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}
