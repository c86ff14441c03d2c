package observed

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"saltus/core/internal/lab"
)

var months = strings.Fields("january february march april may june july august september october november december")

// isDate also holds for a time of day, and for a date whose year has two digits, which dates refuses by name.
func isDate(cell string) bool {
	_, ok := dateIn(cell, dayFirst)
	if !ok {
		_, ok = dateIn(cell, monthFirst)
	}
	return ok || hasShortYear(cell)
}

func hasShortYear(cell string) bool {
	day, _, _ := strings.Cut(cell, " ")
	at := len(day) - 2
	if at < 4 || !strings.ContainsAny(day[at-1:at], "/.-") {
		return false
	}
	_, dmy := dayIn(day[:at]+"20"+day[at:], dayFirst)
	_, mdy := dayIn(day[:at]+"20"+day[at:], monthFirst)
	return dmy || mdy
}

// dateIn reads a date, a time of day or both. A time alone falls on the day of the zero Time.
func dateIn(cell, order string) (time.Time, bool) {
	const longest = 50
	if len(cell) > longest {
		return time.Time{}, false
	}
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		return dayIn(cell, order)
	}
	before := strings.TrimRightFunc(cell[:colon], isDigit)
	since, ok := clockIn(cell[len(before):])
	if before == "" || !ok {
		return time.Time{}.Add(since), ok
	}
	day, ok := dayIn(strings.TrimRight(before, "T ,"), order)
	return day.Add(since), ok
}

// clockIn reads a time of day, with any AM, PM or offset from UTC.
func clockIn(text string) (since time.Duration, ok bool) {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "UTC"), "Z")
	end := len(text) - len(strings.TrimLeft(text, "0123456789:."))
	parts, suffix := strings.Split(text[:end], ":"), strings.TrimSpace(text[end:])
	if len(parts) < 2 || len(parts) > 3 || !allDigits(parts[0]) || len(parts[1]) != 2 || parts[1] >= "60" {
		return 0, false
	}
	since, err := time.ParseDuration(parts[0] + "h" + parts[1] + "m" + append(parts, "0")[2] + "s")
	switch zone := strings.ReplaceAll(suffix, ":", ""); {
	case suffix == "AM":
		since %= 12 * time.Hour
	case suffix == "PM":
		since = since%(12*time.Hour) + 12*time.Hour
	case (len(zone) == 3 || len(zone) == 5) && (zone[0] == '+' || zone[0] == '-') && allDigits(zone[1:]):
		offset, _ := time.ParseDuration(zone[:3] + "h0" + zone[3:] + "m")
		since -= offset
	case suffix != "":
		return 0, false
	}
	return since, err == nil
}

// dayIn reads a day, or a month as its first day. The order counts only for numbers with the year last.
func dayIn(text, order string) (time.Time, bool) {
	parts := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("-/., ", c) })
	if len(parts) < 2 || len(parts) > 3 {
		return time.Time{}, false
	}
	named := slices.IndexFunc(parts, func(part string) bool { return unicode.IsLetter(rune(part[0])) })
	if named < 0 && (strings.ContainsAny(text, ", ") || len(parts) == 2 && strings.Contains(text, ".") || !isDigit(rune(text[0]))) {
		return time.Time{}, false
	}
	if len(parts[0]) != 4 || named == 0 {
		slices.Reverse(parts)
		if len(parts) == 3 && (named == 0 || named < 0 && order == monthFirst) {
			parts[1], parts[2] = parts[2], parts[1]
		}
	}
	parts = append(parts, "1")
	year, month, day := wholeIn(parts[0]), monthIn(parts[1]), wholeIn(parts[2])
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date, len(parts[0]) == 4 && year > 1 && int(date.Month()) == month && date.Day() == day
}

// wholeIn is -1 for anything but a few digits.
func wholeIn(text string) int {
	if n, err := strconv.Atoi(text); err == nil && len(text) <= 4 && allDigits(text) {
		return n
	}
	return -1
}

func monthIn(text string) int {
	if len(text) < 3 {
		return wholeIn(text)
	}
	return 1 + slices.IndexFunc(months, func(month string) bool { return strings.HasPrefix(month, strings.ToLower(text)) })
}

// dates reads a column, and says in which order it found day and month.
func (r *reader) dates(column int) (dates []time.Time, order string, err error) {
	if order, err = r.dateOrder(column); err != nil {
		return nil, "", err
	}
	for i, row := range r.rows {
		date, ok := dateIn(row.cell(column), order)
		switch {
		case !ok && hasShortYear(row.cell(column)):
			return nil, "", lab.BadInput("%s does not show which part is the year. Write years with four digits.", r.place(row, column))
		case !ok && isDate(row.cell(column)):
			return nil, "", lab.BadInput("%s is not a date in the order %s, which the others have.", r.place(row, column), order)
		case !ok, i > 0 && (date.Year() == 1) != (dates[0].Year() == 1):
			return nil, "", lab.BadInput("%s is not a date or time like the others. Write dates as 2020-03-31.", r.place(row, column))
		}
		dates = append(dates, date)
	}
	return dates, order, nil
}

func (r *reader) dateOrder(column int) (string, error) {
	if order := DateOrder.In(r.options); order != "" {
		return order, nil
	}
	var doubtful *row
	for _, row := range r.rows {
		dmy, dmyFits := dateIn(row.cell(column), dayFirst)
		mdy, mdyFits := dateIn(row.cell(column), monthFirst)
		switch {
		case dmyFits && !mdyFits:
			return dayFirst, nil
		case mdyFits && !dmyFits:
			return monthFirst, nil
		case dmyFits && !dmy.Equal(mdy) && doubtful == nil:
			doubtful = &row
		}
	}
	if doubtful == nil {
		return dayFirst, nil
	}
	r.table.Doubts = append(r.table.Doubts, DateOrder.Name)
	cell := doubtful.cell(column)
	dmy, _ := dateIn(cell, dayFirst)
	mdy, _ := dateIn(cell, monthFirst)
	if day, _, _ := strings.Cut(cell, " "); strings.Count(day, ".") == 2 {
		// Those who write dates with points put the day first.
		r.note("%s is taken to be %s.", cell, dmy.Format("2 January 2006"))
		return dayFirst, nil
	}
	return "", lab.BadInput("%s could be %s or %s. Say which with the option date-order: %s or %s.",
		r.place(*doubtful, column), dmy.Format("2 January"), mdy.Format("2 January"), dayFirst, monthFirst)
}
