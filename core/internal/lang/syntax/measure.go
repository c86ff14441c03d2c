package syntax

import "unicode/utf8"

// ParseMeasure reads an expression that may call the file's functions, and in which mean.x and period are
// names. Its spans have the text's own lines and columns, and point into the source that is returned.
func (f *File) ParseMeasure(text string, isBuiltin func(name string) bool) (e Expr, both Source, err error) {
	defer Catch(&err)
	p := newParser("", isBuiltin)
	p.Source = f.Source + "\n" + Source(text)
	s := scanner{Source: p.Source, offset: len(f.Source) + 1, line: 1, column: 1, inMeasure: true}
	p.tokens, p.declared, p.inCondition = s.tokens(), f.declared, true
	return p.alone(), p.Source, nil
}

// dottedTo returns a name with the dot and the further name that may follow it.
func (s *scanner) dottedTo(name string) string {
	if s.peek() != '.' {
		return name
	}
	if r, _ := utf8.DecodeRuneInString(s.rest()[1:]); !IsLetter(r) {
		return name
	}
	s.next()
	start := s.here()
	s.skipWhile(ContinuesName)
	return name + "." + Canonical(s.Text(s.since(start)))
}
