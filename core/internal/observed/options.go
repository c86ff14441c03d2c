package observed

import "saltus/core/internal/option"

// The limits of a table, which docs/data.md states.
const (
	MaxBytes   = 1_000_000
	MaxRows    = 20_000
	MaxColumns = 200
)

// The choices of Decimal and DateOrder.
const (
	point, comma         = "point", "comma"
	dayFirst, monthFirst = "dmy", "mdy"
)

// Data and the options that say how to read it.
var (
	Data = option.Of[string]{
		Name: "data", Link: "data", Placeholder: option.File, Usual: "those of a built-in model that has any",
		Help: "A table of observations, with a header and a column of times. The command takes a file or -, and a script its text.",
	}
	Match = option.Of[string]{
		Name: "match", Link: "match", Placeholder: "t=Year,x=3", Usual: "by names and labels",
		Help: "The column, by header or number, that holds t, a variable or quantity x, sd(x) or weight(x). " +
			"An entry with an empty side leaves the other side out.",
	}
	TimeZero = option.Of[string]{
		Name: "timeZero", Link: "time-zero", Placeholder: "WHEN", Usual: "the first of years or dates, else 0",
		Help: "The number or date in the table that is t = 0.",
	}
	TimeUnit = option.Of[string]{
		Name: "timeUnit", Link: "time-unit", Placeholder: "UNIT", Usual: "the table's; for dates day, or month or year if they are that far apart",
		Help: "What one unit of t is in the table: second, minute, hour, day, week, month or year, a multiple such as \"2 weeks\", or a number.",
	}
	Decimal = option.Of[string]{
		Name: "decimal", Link: "decimal", Placeholder: "MARK", Choices: []string{point, comma}, Usual: "as the table shows",
		Help: "The table's decimal mark.",
	}
	DateOrder = option.Of[string]{
		Name: "dateOrder", Link: "date-order", Placeholder: "ORDER", Choices: []string{dayFirst, monthFirst}, Usual: "as the table shows",
		Help: "Whether the day or the month comes first in a date such as 03/04/2020.",
	}
)

// Options lists all that Read reads.
func Options() []option.Any { return []option.Any{Data, Match, TimeZero, TimeUnit, Decimal, DateOrder} }
