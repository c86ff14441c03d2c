package paste

import "saltus/core/internal/lang/syntax"

// beforeStart are the ways to say that a time lies before the start.
var beforeStart = []string{"NAME ∈|in ( - … , 0 ) END", "NAME <|<= 0 END", "- … <|<= NAME <|<= 0 END"}

// asHistory writes x(θ) = E, θ ∈ [−τ, 0] as history x = E, for each variable on the line.
func (d *document) asHistory(list tokens) tokens {
	parts := d.anywhere(d.unpunctuated(list), rule{", for|on|if", ","}, rule{"for", ","}).split(",")
	if len(parts) < 2 || !d.begins(parts[len(parts)-1], beforeStart...) {
		return list
	}
	var text string
	for i, part := range parts[:len(parts)-1] {
		captured, _, ok := d.match(d.atStart(part, rule{"VAR ( NAME ) = … >|>= 0 END", "$1($2) = $3"}), "VAR ( NAME ) = … END")
		if !ok {
			return list
		}
		value := captured[2]
		for j, t := range value {
			if t.key == captured[1][0].key {
				value[j].text = syntax.Time
			}
		}
		if i > 0 {
			text += "; "
		}
		text += "history " + captured[0].String() + " = " + value.String()
	}
	return lex(text)
}

// delayedPowers put the power of x²(t − τ) after the time.
var delayedPowers = []rule{
	{"VAR ^ NUMBER ( t - … )", "$1(t - $3)^$2"}, {"VAR ^ NAME ( t - … )", "$1(t - $3)^$2"},
	{"VAR ^ ( … ) ( t - … )", "$1(t - $3)^($2)"}, {"VAR @²|³ ( t - … )", "$1(t - $3)$2"},
}
