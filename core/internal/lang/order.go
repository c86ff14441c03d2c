package lang

import (
	"slices"
	"strings"

	"saltus/core/internal/lang/errcode"
	"saltus/core/internal/lang/syntax"
)

// visit is a symbol whose needs are being followed.
type visit struct {
	symbol *symbol
	needs  []syntax.Ident
}

// dependenceOrder lists the symbols so that each comes after all that its right side needs.
// It keeps its own stack, because a chain of definitions may be as long as the text allows.
func (r *resolver) dependenceOrder() []*symbol {
	var order []*symbol
	begun, done := map[*symbol]bool{}, map[*symbol]bool{}
	var path []visit
	begin := func(s *symbol) {
		if !begun[s] {
			begun[s] = true
			path = append(path, visit{s, r.needs(s)})
		}
	}
	for _, root := range r.declared {
		for begin(root); len(path) > 0; {
			top := &path[len(path)-1]
			if len(top.needs) == 0 {
				done[top.symbol] = true
				order = append(order, top.symbol)
				path = path[:len(path)-1]
				continue
			}
			use := top.needs[0]
			top.needs = top.needs[1:]
			needed := r.symbols[use.Name]
			if begun[needed] && !done[needed] {
				panic(r.circular(path, use))
			}
			begin(needed)
		}
	}
	return order
}

// needs lists the uses of other right sides in that of s. Using a variable needs none, but using
// its rate does.
func (r *resolver) needs(s *symbol) (needs []syntax.Ident) {
	local := map[string]int{}
	if s.definition != nil {
		for _, formal := range s.definition.Formals {
			local[formal.Name]++
		}
	}
	freeNames(s.body, local, func(name syntax.Ident, rate bool) {
		if used := r.symbols[name.Name]; used != nil && (rate == used.isState() || r.counter != "" && rate) {
			needs = append(needs, name)
		}
	})
	return needs
}

func (r *resolver) circular(path []visit, use syntax.Ident) *Error {
	first := slices.IndexFunc(path, func(v visit) bool { return v.symbol.Name == use.Name })
	var names []string
	for _, v := range append(path[first:], path[first]) {
		switch v.symbol.kind {
		case stepped:
			names = append(names, v.symbol.Name+"("+r.counter+"+1)")
		case variable:
			names = append(names, v.symbol.Name+"'")
		default:
			names = append(names, v.symbol.Name)
		}
	}
	return r.Errorf(errcode.CircularDefinition, use.Span, "the definition is circular: %s; write one of them without the others",
		syntax.Shorten(strings.Join(names, " needs ")))
}
