def test_questions_take_their_own_units(forecast):
    ask = "--unit days --models auto --json"
    plain = forecast(f"{ask} --target-intensity 0.0625 --horizon 42 --costs 100,5,900")
    typed = forecast(f"{ask} --target-intensity 7/16w --horizon 6w --costs 700/week,5,900")
    assert typed["models"] == plain["models"] and typed["horizon"] == 42
    assert typed["target"] == "7 failures per 16 weeks"
    assert typed["scope"] == "points 1 to 26 of 34 \N{MIDDLE DOT} 26 failures in 250 days"
    chance = typed["models"][0]["chance_target_met_at_horizon"]
    assert f"{chance:.0%} after another 6 weeks" in typed["conclusion"]
