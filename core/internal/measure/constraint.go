package measure

import (
	"math"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/lang/syntax"
)

// Constraint compares two measures.
type Constraint struct {
	Text        string
	Left, Right *Measure
	// Relation is "<=", "<", ">=", ">" or "==".
	Relation string
}

// ParseConstraint reads one such as "peak.x <= 4". Its error is a *lab.InputError.
func ParseConstraint(s *lab.Setting, text string) (*Constraint, error) {
	text = strings.TrimSpace(text)
	whole, err := read(s, text, "constraint")
	if err != nil {
		return nil, err
	}
	if whole.Relation == "" || whole.Relation == syntax.NotEqual {
		return nil, lab.BadInput("The constraint “%s” must be one comparison, by <=, >= or ==, as in peak.%s <= 4. Give several one by one.",
			syntax.Shorten(text), s.Variables[0])
	}
	c := &Constraint{Text: text, Relation: string(whole.Relation)}
	if c.Left, err = Parse(s, whole.Left); err != nil {
		return nil, err
	}
	c.Right, err = Parse(s, whole.Right)
	return c, err
}

// Excess says by how much two values violate it. It is at most 0 where they do not, and NaN for a gap.
func (c *Constraint) Excess(left, right float64) float64 {
	switch c.Relation {
	case "==":
		return math.Abs(left - right)
	case ">", ">=":
		return right - left
	}
	return left - right
}

// Holds reports whether two values satisfy it. A gap does not.
func (c *Constraint) Holds(left, right float64) bool {
	excess := c.Excess(left, right)
	return excess < 0 || excess == 0 && strings.HasSuffix(c.Relation, "=")
}
