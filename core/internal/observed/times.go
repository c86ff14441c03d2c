package observed

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"saltus/core/internal/lab"
)

// The lengths of units in seconds. A year has 365.25 days.
const (
	hour  = 3600
	day   = 24 * hour
	year  = 365.25 * day
	month = year / 12
)

// unit is a multiple of a named length of time, or of the table's own unit if name is "".
type unit struct {
	name           string
	seconds, count float64
}

// unitNamed knows the words by which headers give their unit, in several languages.
func unitNamed(word string) (u unit, ok bool) {
	for _, known := range []struct {
		seconds float64
		words   string
	}{
		{1, "second seconds sec secs s"},
		{60, "minute minutes min mins"},
		{hour, "hour hours hr hrs h stunde stunden heure heures hora horas"},
		{day, "day days d tag tage jour jours dia dias día días giorno giorni"},
		{7 * day, "week weeks wk woche wochen semaine semaines semana semanas"},
		{month, "month months monat monate mois mes meses mese"},
		{year, "year years yr yrs jahr jahre année années annee año años ano anno jaar rok år год"},
	} {
		if words := strings.Fields(known.words); slices.Contains(words, word) {
			return unit{words[0], known.seconds, 1}, true
		}
	}
	return unit{count: 1}, false
}

func (u unit) String() string {
	if u.count == 1 {
		return u.name
	}
	count := strconv.FormatFloat(u.count, 'g', -1, 64)
	if u.name == "" {
		return count
	}
	return count + " " + u.name + "s"
}

// chosenUnit is that of the option, where a bare number counts the usual one.
func (r *reader) chosenUnit(usual unit) (unit, error) {
	text := strings.ToLower(strings.TrimSpace(TimeUnit.In(r.options)))
	word := strings.TrimLeft(text, "0123456789. ")
	u, known := unitNamed(word)
	if word == "" {
		u, known = usual, true
	}
	count, ok := numberIn(cmp.Or(strings.TrimSpace(strings.TrimSuffix(text, word)), "1"), point)
	if u.count = count; !known || !ok || count <= 0 {
		return u, lab.BadInput("%s is no unit of time. Give second, minute, hour, day, week, month or year, a multiple such as \"2 weeks\", or a number.", quote(text))
	}
	return u, nil
}

// times reads the column of times as the model's t.
func (r *reader) times() (times []float64, err error) {
	r.joinCalendar()
	if slices.ContainsFunc(r.rows, func(row row) bool { return isDate(row.cell(r.time)) }) {
		times, err = r.timesOfDates()
	} else {
		times, err = r.timesOfNumbers()
	}
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(times, func(t float64) bool { return !(math.Abs(t) <= lab.MaxTime) }); i >= 0 {
		return nil, lab.BadInput("%s is too far from t = 0.", r.place(r.rows[i], r.time))
	}
	return times, nil
}

func (r *reader) timesOfNumbers() ([]float64, error) {
	times, err := r.numbers(r.time)
	if err != nil {
		return nil, err
	}
	own, zero := ownUnit(r.table.Columns[r.time].Header, slices.Min(times), slices.Max(times))
	if text := strings.TrimSpace(TimeZero.In(r.options)); text != "" {
		var ok bool
		if zero, ok = numberIn(text, point); !ok || strings.Contains(text, ",") {
			return nil, lab.BadInput("The times in %s are numbers, so t = 0 must be one too, and not %s.", r.title(r.time), quote(text))
		}
	} else if i := slices.IndexFunc(times, func(t float64) bool { return t < 0 }); i >= 0 {
		return nil, lab.BadInput("%s is before the model starts. Say which time is t = 0 with the option time-zero.", r.place(r.rows[i], r.time))
	}
	u, err := r.chosenUnit(own)
	if err != nil {
		return nil, err
	}
	if u.name != "" && own.name == "" {
		return nil, lab.BadInput("The header of %s gives no unit to turn into %ss. Give the unit of t as a number: how many of the table's units it is.",
			r.title(r.time), u.name)
	}
	for i := range times {
		if times[i] -= zero; u.name != own.name {
			times[i] = times[i] * own.seconds / u.seconds
		}
		times[i] /= u.count
	}
	if zero != 0 || u != own {
		r.tellZero(strconv.FormatFloat(zero, 'f', -1, 64), u)
	}
	return times, nil
}

// ownUnit returns the unit of a column of numbers, if it shows, and its usual t = 0.
func ownUnit(header string, first, last float64) (own unit, zero float64) {
	own.count = 1
	words := wordsOf(header)
	for _, word := range words {
		if u, ok := unitNamed(word); ok {
			own = u
		}
	}
	switch dated := slices.ContainsFunc(words, isDateWord); {
	case own.name == "year" && first >= 1000, own.name == "" && first >= 1600 && last <= 2100:
		own, _ = unitNamed("year")
		return own, first
	case own.name == "" && dated && first >= 10_000 && last < 100_000:
		// A spreadsheet's count of days.
		own, _ = unitNamed("day")
		return own, first
	}
	return own, 0
}

func (r *reader) timesOfDates() ([]float64, error) {
	dates, order, err := r.dates(r.time)
	if err != nil {
		return nil, err
	}
	zero := slices.MinFunc(dates, time.Time.Compare)
	if text := strings.TrimSpace(TimeZero.In(r.options)); text != "" {
		if zero, err = zeroIn(text, order, zero); err != nil {
			return nil, err
		}
	}
	u, err := r.chosenUnit(usualUnit(dates))
	if err != nil {
		return nil, err
	}
	// Months differ in length, but a monthly count is meant to be evenly spaced.
	byCalendar := u.seconds >= month && monthly(append(dates, zero))
	times := make([]float64, len(dates))
	for i, date := range dates {
		if byCalendar {
			times[i] = float64(12*(date.Year()-zero.Year())+int(date.Month()-zero.Month())) / (u.seconds / month) / u.count
		} else {
			times[i] = (float64(date.Unix()-zero.Unix()) + float64(date.Nanosecond()-zero.Nanosecond())/1e9) / u.seconds / u.count
		}
	}
	r.tellZero(strings.TrimPrefix(strings.TrimSuffix(zero.Format(time.DateTime), " 00:00:00"), "0001-01-01 "), u)
	return times, nil
}

func zeroIn(text, order string, first time.Time) (time.Time, error) {
	zero, ok := dateIn(text, order)
	if wholeIn(text) >= 1000 {
		zero, ok = dateIn(text+"-01", order)
	}
	other, _ := dateIn(text, map[string]string{dayFirst: monthFirst, monthFirst: dayFirst}[order])
	if doubtful := isDate(text) && !other.Equal(zero); !ok || doubtful || (zero.Year() == 1) != (first.Year() == 1) {
		example := first.Format(time.DateOnly)
		if first.Year() == 1 {
			example = first.Format(time.TimeOnly)
		}
		return zero, lab.BadInput("Write the moment that is t = 0 like %s, and not as %s.", example, quote(text))
	}
	return zero, nil
}

// usualUnit is the year or the month for dates that are whole ones apart, the hour for times of day, and else the day.
func usualUnit(dates []time.Time) unit {
	name := "day"
	switch {
	case dates[0].Year() == 1:
		name = "hour"
	case !monthly(dates) || !slices.ContainsFunc(dates, func(d time.Time) bool { return !d.Equal(dates[0]) }):
	case slices.ContainsFunc(dates, func(d time.Time) bool { return d.Month() != dates[0].Month() }):
		name = "month"
	default:
		name = "year"
	}
	u, _ := unitNamed(name)
	return u
}

// monthly reports whether all dates fall on the same day of their months, or on the last, at the same time.
func monthly(dates []time.Time) bool {
	same, last := true, true
	for _, d := range dates {
		if (d.Unix()-dates[0].Unix())%day != 0 || d.Nanosecond() != dates[0].Nanosecond() {
			return false
		}
		same, last = same && d.Day() == dates[0].Day(), last && d.AddDate(0, 0, 1).Day() == 1
	}
	return same || last
}

func (r *reader) tellZero(zero string, u unit) {
	if zero == "0001-01-01" {
		zero = "00:00:00"
	}
	r.table.Zero, r.table.Unit = zero, u.String()
	switch {
	case u.name == "" && u.count == 1:
		r.note("t = 0 is %s in %s.", zero, r.title(r.time))
	case u.name == "":
		r.note("t = 0 is %s in %s, and one unit of t is %s there.", zero, r.title(r.time), u)
	case u.count == 1:
		r.note("t = 0 is %s, and t is in %ss.", zero, u)
	default:
		r.note("t = 0 is %s, and one unit of t is %s.", zero, u)
	}
}

// joinCalendar writes whole dates into the column of times, where they are spread over columns or lack their dashes.
func (r *reader) joinCalendar() {
	dated := slices.ContainsFunc(wordsOf(r.table.Columns[r.time].Header), isDateWord)
	for _, row := range r.rows {
		cell := row.cells[r.time]
		if dated && len(cell) == 8 && allDigits(cell) {
			cell = cell[:4] + "-" + cell[4:6] + "-" + cell[6:]
		}
		for _, part := range r.timeParts {
			if strings.Contains(row.cell(part), ":") {
				cell += " " + row.cell(part)
			} else {
				cell += "-" + row.cell(part)
			}
		}
		row.cells[r.time] = cell
	}
}
