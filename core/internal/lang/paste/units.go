package paste

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/syntax"
)

var units = strings.Fields(`per s sec second ms min minute h hr hour d day week wk month y yr year
	m cm mm km metre meter ha g kg mg mug t tonne ton l L ml mL litre liter mol mM muM M V mV A mA muA nA pA mS nS pF nF muF kHz K C N J Hz rad
	individual animal people fish cell unit`)

// IsUnit reports whether word may be a unit of measurement.
func IsUnit(word string) bool {
	return slices.Contains(units, word) || len(word) > 3 && slices.Contains(units, strings.TrimSuffix(word, "s"))
}

// isUnits reports whether list is a unit such as kg/day, and no product of the model's own names.
func (d *document) isUnits(list tokens) bool {
	foreign := false
	for i, t := range list {
		switch {
		case t.kind == name && IsUnit(t.key):
			foreign = foreign || !d.declared[t.key] && t.key != syntax.Time && (len(t.key) > 1 || len(list) > 1 || t.space != "")
		case t.is("/|*|^|(|)|⁻|¹|²|³|°"), i > 0 && t.is("-|1|2|3") && (list[i-1].is("^|-|(") || t.space == ""):
		default:
			return false
		}
	}
	return foreign
}

// withUnit makes a label of the unit after a value.
func (d *document) withUnit(list tokens) tokens {
	for _, left := range []string{"NAME =", "NAME ( 0 ) ="} {
		for _, value := range []string{" NUMBER", " - NUMBER", " NUMBER , NUMBER"} {
			if _, unit, ok := d.match(list, left+value); ok && d.isUnits(unit) {
				return lex(list[:len(list)-len(unit)].String() + ` "` + unit.String() + `"`)
			}
		}
	}
	return list
}

// withoutUnits drops the mV of a level such as "rises to 30 mV" or "-> -65 mV". A unit of one
// letter is more likely a factor.
func (d *document) withoutUnits(list tokens) tokens {
	for i := 2; i < len(list); i++ {
		unit, sign := list[i], i-2
		if sign > 0 && list[sign].is("-") {
			sign--
		}
		isLevel := list[i-1].kind == number && list[sign].is(relations+"|to|reaches|hits|exceeds|crosses|above|below")
		ends := d.begins(list[i+1:], "END", ",|:|then|do|if|and")
		if isLevel && ends && unit.kind == name && unit.space != "" && len(unit.key) > 1 && IsUnit(unit.key) && !d.declared[unit.key] &&
			!d.begins(list, "VAR ( 0 )") {
			list = slices.Concat(list[:i], list[i+1:])
		}
	}
	return list
}
