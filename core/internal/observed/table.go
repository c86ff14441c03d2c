package observed

import "math"

// Table holds observations in the model's terms. Its order does not depend on that of the file's rows or columns.
type Table struct {
	// Times are the model's, from 0 on. They ascend, and may repeat.
	Times []float64
	// Series are in the order of the model's names, and none is empty.
	Series []Series
	// Zero is the table's moment that is t = 0, and Unit the unit of t. Both are "" if times are taken as they stand.
	Zero, Unit string
	// Columns are those of the file.
	Columns []Column
	// Notes say in sentences what was assumed or left out.
	Notes []string
	// Doubts names the options, of Decimal and DateOrder, that would change how some cell is read.
	Doubts []string
}

// Series holds the observations of one variable or named quantity, with an entry for each of the table's times.
type Series struct {
	// Index is that of Name in the setting's Names.
	Name  string
	Index int
	// Header is the user's text.
	Header string
	// Values has NaN for a gap.
	Values []float64
	// Weights are the factors of squared residuals, or nil. They are 1/sd² if there are Deviations, and 0 at gaps.
	Weights, Deviations []float64
}

// Column says what a column of the file is taken for.
type Column struct {
	Header string `json:"header"`
	Role   Role   `json:"role"`
	// Name is the variable or quantity. It is empty for time, and for weights that hold for whole rows.
	Name string `json:"name"`
}

// Use says what the column holds, as the option Match would. It is "" for one that is left out.
func (c Column) Use() string {
	switch c.Role {
	case Time:
		return "t"
	case Deviation, Weight:
		return string(c.Role) + "(" + c.Name + ")"
	case Value, Unused:
	}
	return c.Name
}

// Role is what a column holds.
type Role string

// The roles. Deviation and Weight are spelled as in the option Match.
const (
	Unused    Role = ""
	Time      Role = "time"
	Value     Role = "value"
	Deviation Role = "sd"
	Weight    Role = "weight"
)

// Count is the number of values that are no gaps.
func (t *Table) Count() (count int) {
	for _, series := range t.Series {
		for _, value := range series.Values {
			if !math.IsNaN(value) {
				count++
			}
		}
	}
	return count
}
