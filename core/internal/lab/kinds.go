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

// WarnOfOverlaps says so if a search for cycles has met returns at which a jump was pending, and reports
// whether it has.
func (s *Setting) WarnOfOverlaps() bool {
	if s.budget == nil || !s.budget.overlapped.Load() {
		return false
	}
	s.Warn("incomplete: At some returns a jump is still waiting for its lag, and cycles that have such a return are missed. " +
		"If the section is another impulse, choose the one with the lag.")
	return true
}
