package xpp

import (
	"strconv"
	"strings"

	"saltus/core/internal/lang/syntax"
)

// options are those after @ that matter here.
type options struct {
	t0, total float64
	xp, yp    string
	// discrete and byEuler tell the last method that is chosen. hasStep is set by x(t+1)=…, which outranks it.
	discrete, byEuler, hasStep bool
	longestDelay               float64
}

func (o *options) isMap() bool { return o.discrete || o.hasStep }

const defaultTotal = 20

func (im *importer) readOptions(list string) {
	for _, item := range items(strings.ToLower(list)) {
		name, value, _ := strings.Cut(item, "=")
		// XPPAUT looks only at the start of a name.
		is := func(option string) bool { return strings.HasPrefix(name, option) }
		switch {
		case name == "" || value == "":
			im.warn("XPPAUT skips an option with a space beside its =")
		case is("total"):
			if total := im.optionValue(name, value); total > 0 {
				im.total = total
			} else {
				im.warn("The option total is not positive, and is left out")
			}
		case is("t0"):
			im.t0 = im.optionValue(name, value)
		case is("dt") && im.optionValue(name, value) < 0:
			panic(unsupported("time backwards", item))
		case is("meth"):
			im.discrete, im.byEuler = value[0] == 'd', value[0] == 'e'
		case is("delay"):
			im.longestDelay = im.optionValue(name, value)
		case is("dll_"):
			panic(unsupported("code in a DLL", name))
		case is("fold"), is("poimap"):
			im.warn("The option %s is left out, so the whole trajectory is shown as it is", syntax.Shorten(plain(name)))
		case name == "xp", name == "xplot":
			im.xp = value
		case name == "yp", name == "yplot":
			im.yp = value
		}
	}
}

func (im *importer) optionValue(name, text string) float64 {
	v, err := strconv.ParseFloat(im.leadingNumber(name, text), 64)
	if err != nil {
		panic(refuse("the value of %s is too large", syntax.Shorten(plain(name))))
	}
	return v
}
