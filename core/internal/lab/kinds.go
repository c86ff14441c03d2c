package lab

import "saltus/core/internal/model"

// admit refuses a model that a study is not built for, lest it answer for another one.
func (c *Catalog) admit(study Study, kinds model.Kinds) error {
	if c.Partial && kinds&(model.Delayed|model.Lagged|model.Random) != 0 {
		return ErrBeyond
	}
	foreign := kinds &^ study.Takes
	if foreign == 0 {
		return nil
	}
	reason := ""
	if study.WhyNot != nil {
		reason = study.WhyNot(foreign)
	}
	if reason == "" && foreign&model.Random != 0 {
		reason = "Each path of such a model is another one: use ensemble or verdict."
	}
	if reason != "" {
		reason = " " + reason
	}
	return BadInput("The study %s is not available for a model with %s.%s", study.Name, foreign.Phrase(), reason)
}
