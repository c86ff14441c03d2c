package observed

import (
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
)

// matcher gives each column its role: first as the option says, then by its header.
type matcher struct {
	*reader
	columns []Column
	// settled marks the columns, and told the roles with their names, that the option has spoken of.
	settled []bool
	told    map[Column]bool
}

func (r *reader) match() error {
	m := matcher{r, r.table.Columns, make([]bool, len(r.table.Columns)), map[Column]bool{}}
	if err := m.obey(Match.In(r.options)); err != nil {
		return err
	}
	timeErr := m.findTime()
	valuesErr := m.findValues()
	if timeErr == nil && r.time < 0 {
		timeErr = m.assumeTime()
	}
	switch {
	case len(r.header.cells) == 0 && (r.time < 0 || len(m.holding(Value)) == 0):
		return lab.BadInput("The table has no header: line %d already has numbers. Add a line that names the columns, or match them by number, as in t=1,%s=2.",
			r.rows[max(slices.IndexFunc(r.rows, func(row row) bool { return row.understood() > 0 }), 0)].line, r.names[0].name)
	case timeErr != nil:
		return timeErr
	case valuesErr != nil:
		return valuesErr
	case len(m.holding(Value)) == 0:
		return lab.BadInput("No column is matched to the model. Line %d has the headers %s, and the model has %s. Rename a column, or match it, as in %s=%d.",
			r.header.line, m.headers(m.holding(Unused)), listed(r.allNames()), r.names[0].name, append(m.holding(Unused), 1)[0]+1)
	}
	m.findSpreads()
	if unused := slices.DeleteFunc(m.holding(Unused), func(i int) bool { return m.settled[i] || m.columns[i].Header == "" }); len(unused) > 0 {
		r.note("Not matched to the model, and left out: %s.", m.headers(unused))
	}
	return nil
}

// obey follows the entries of the option Match.
func (m matcher) obey(entries string) error {
	for entry := range strings.SplitSeq(entries, ",") {
		if strings.TrimSpace(entry) == "" {
			continue
		}
		left, right, found := strings.Cut(entry, "=")
		if !found {
			return lab.BadInput("The match %s needs a name, = and a column, as in %s=2.", quote(entry), m.names[0].name)
		}
		target, err := m.target(strings.TrimSpace(left))
		if err != nil {
			return err
		}
		if m.told[target] = true; strings.TrimSpace(right) == "" {
			continue
		}
		i, err := m.column(strings.TrimSpace(right))
		switch {
		case err != nil:
			return err
		case m.settled[i]:
			return lab.BadInput("The match names %s twice.", m.title(i))
		case target.Role == Time && m.time >= 0:
			return lab.BadInput("Both %s and %s are matched to t. Choose one.", m.title(m.time), m.title(i))
		case target.Role == Time:
			m.time = i
		}
		m.settled[i], m.columns[i].Role, m.columns[i].Name = true, target.Role, target.Name
	}
	return nil
}

// target reads the left side of an entry.
func (m matcher) target(text string) (Column, error) {
	switch text {
	case "":
		return Column{}, nil
	case "t":
		return Column{Role: Time}, nil
	case "weight()":
		return Column{Role: Weight}, nil
	}
	role := Value
	for _, spread := range []Role{Deviation, Weight} {
		if inner, ok := strings.CutPrefix(text, string(spread)+"("); ok {
			role, text = spread, strings.TrimSuffix(inner, ")")
		}
	}
	i, err := lab.IndexOf(text, m.allNames(), "variable or quantity")
	return Column{Role: role, Name: m.names[i].name}, err
}

// column finds one by its number or its header.
func (m matcher) column(text string) (int, error) {
	if n, err := strconv.Atoi(text); err == nil && 1 <= n && n <= len(m.columns) {
		return n - 1, nil
	}
	for _, fits := range []func(header string) bool{
		func(header string) bool { return header == text },
		func(header string) bool { return strings.EqualFold(bare(header), text) },
	} {
		switch found := m.where(func(i int) bool { return fits(m.columns[i].Header) }); {
		case len(found) == 1:
			return found[0], nil
		case len(found) > 1:
			return 0, lab.BadInput("Columns %d and %d are both called %s. Match one by its number.", found[0]+1, found[1]+1, quote(text))
		}
	}
	return 0, lab.BadInput("The table has no column %s. It has %s.", quote(text), m.headers(m.where(func(int) bool { return true })))
}

func (m matcher) where(holds func(column int) bool) (found []int) {
	for i := range m.columns {
		if holds(i) {
			found = append(found, i)
		}
	}
	return found
}

func (m matcher) holding(role Role) []int {
	return m.where(func(i int) bool { return m.columns[i].Role == role })
}

func (m matcher) free(i int) bool { return !m.settled[i] && m.columns[i].Role == Unused }

// sample is a column's first cell that is no gap, in a row of data.
func (m matcher) sample(column int) string {
	for _, row := range m.rows {
		if !isGap(row.cell(column)) && row.understood() > 0 {
			return row.cell(column)
		}
	}
	return ""
}

func (m matcher) findTime() error {
	if m.told[Column{Role: Time}] {
		return nil
	}
	found := m.where(func(i int) bool {
		header := m.columns[i].Header
		return m.free(i) && (isTimeHeader(header) || m.counts && header == "n") && !slices.Contains(m.allNames(), bare(header))
	})
	for _, keep := range []func(i int) bool{
		func(i int) bool { return strings.ContainsFunc(m.sample(i), isDigit) || monthIn(m.sample(i)) > 0 },
		func(i int) bool { return len(m.namesFor(m.columns[i].Header)) == 0 },
		func(i int) bool { return bare(m.columns[i].Header) == "t" },
	} {
		if kept := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return !keep(i) }); len(kept) > 0 {
			found = kept
		}
	}
	if len(found) == 0 {
		return nil
	}
	if len(found) > 1 {
		parts := m.calendar(found)
		if parts == nil {
			return lab.BadInput("Both %s and %s could be the time. Match one, as in t=%d.", m.title(found[0]), m.title(found[1]), found[0]+1)
		}
		found = parts
	}
	m.time, m.timeParts = found[0], found[1:]
	for _, i := range found {
		m.columns[i].Role = Time
	}
	return nil
}

// calendar puts columns in order that make up a date: year, month and perhaps day, or date and time of day. Otherwise it is nil.
func (m matcher) calendar(columns []int) []int {
	kinds := make(map[string]int)
	for _, i := range columns {
		u, _ := unitNamed(joined(wordsOf(m.columns[i].Header)))
		switch date, _ := dateIn(m.sample(i), dayFirst); {
		case strings.Contains(m.sample(i), ":") && date.Year() == 1:
			u.name = "clock"
		case isDate(m.sample(i)):
			u.name = "date"
		case u.name == "year" && wholeIn(m.sample(i)) < 1000:
			return nil
		}
		kinds[u.name] = i
	}
	for _, order := range [][]string{{"year", "month"}, {"year", "month", "day"}, {"date", "clock"}} {
		var parts []int
		for _, kind := range order {
			if i, ok := kinds[kind]; ok {
				parts = append(parts, i)
			}
		}
		if len(parts) == len(order) && len(parts) == len(columns) {
			return parts
		}
	}
	return nil
}

// assumeTime takes the only column of dates, or else the first column if no other could be the time.
func (m matcher) assumeTime() error {
	found := m.where(func(i int) bool { return m.free(i) && isDate(m.sample(i)) })
	if len(found) == 0 {
		found = m.where(func(i int) bool {
			role, _ := m.spreadIn(m.columns[i].Header)
			return m.free(i) && role == Unused && isNumber(m.sample(i))
		})
	}
	if len(found) != 1 || found[0] > 0 && !isDate(m.sample(found[0])) || m.told[Column{Role: Time}] {
		return lab.BadInput("No column is known to be the time: line %d has the headers %s. Call one t, time, year or date, or match it, as in t=1.",
			m.header.line, m.headers(m.where(func(int) bool { return true })))
	}
	m.time, m.columns[found[0]].Role = found[0], Time
	m.note("The times are taken from %s.", m.title(m.time))
	return nil
}

// findValues matches all that it can, and returns the first doubt.
func (m matcher) findValues() (doubt error) {
	taken := map[string]int{}
	for i, column := range m.columns {
		found := m.namesFor(column.Header)
		if !m.free(i) || len(found) == 0 {
			continue
		}
		name := m.names[found[0]].name
		first, twice := taken[name]
		switch {
		case len(found) == 1 && m.told[Column{Role: Value, Name: name}]:
		case len(found) == 1 && !twice:
			taken[name], m.columns[i].Role, m.columns[i].Name = i, Value, name
		case doubt != nil:
		case len(found) > 1:
			doubt = lab.BadInput("The header of %s fits both %s and %s. Match it, as in %[2]s=%[4]d.", m.title(i), name, m.names[found[1]].name, i+1)
		default:
			m.columns[first].Role, m.columns[first].Name = Unused, ""
			doubt = lab.BadInput("Both %s and %s could be %s. Match one, as in %[3]s=%[4]d, or both if they are replicates.", m.title(first), m.title(i), name, first+1)
		}
	}
	return doubt
}

// findSpreads matches standard deviations and weights, by the name in their header or else to the column before them.
func (m matcher) findSpreads() {
	values := m.holding(Value)
	for i, column := range m.columns {
		role, rest := m.spreadIn(column.Header)
		if !m.free(i) || role == Unused {
			continue
		}
		name := ""
		if rest == "" {
			name = m.ownerOf(i, values)
		}
		for _, text := range []string{rest, strings.Join(strings.Fields(rest)[:min(1, len(rest))], "")} {
			if found := m.namesFor(text); name == "" && len(found) == 1 {
				name = m.names[found[0]].name
			}
		}
		observed := slices.ContainsFunc(values, func(v int) bool { return m.columns[v].Name == name })
		shared := rest == "" && name == "" && role == Weight
		if (observed || shared) && !m.told[Column{Role: Deviation, Name: name}] && !m.told[Column{Role: Weight, Name: name}] {
			m.columns[i].Role, m.columns[i].Name = role, name
		}
	}
}

// ownerOf names the values that a column called only sd or weight belongs to. One that follows several could belong to all.
func (m matcher) ownerOf(column int, values []int) string {
	switch {
	case len(values) == 1:
		return m.columns[values[0]].Name
	case slices.Contains(values, column-1) && (column-1 != values[len(values)-1] || !slices.Contains(values, column-2)):
		return m.columns[column-1].Name
	}
	return ""
}

func (m matcher) headers(columns []int) string {
	words := make([]string, len(columns))
	for k, i := range columns {
		if words[k] = quote(m.columns[i].Header); m.columns[i].Header == "" {
			words[k] = m.title(i)
		}
	}
	return listed(words)
}
