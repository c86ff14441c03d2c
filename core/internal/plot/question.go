package plot

// Question is what a view helps to answer. The page offers the views under their questions.
type Question string

// The questions, in the page's own words.
const (
	WhatHappens Question = "What happens?"
	WhatIf      Question = "What if a parameter changes?"
	IsItStable  Question = "Is it stable?"
	WhatIsBest  Question = "What is best?"
	DoesItFit   Question = "Does it fit?"
)

// Questions lists them in the order of the page.
func Questions() []Question {
	return []Question{WhatHappens, WhatIf, IsItStable, WhatIsBest, DoesItFit}
}
