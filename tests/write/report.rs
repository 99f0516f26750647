//! The HTML report, used in Chromium.

use std::time::Duration;

use orthopipe::write::{ReportStep, WriteOptions, report};
use serde_json::json;

use crate::samples::{MARKUP, Sample};
use crate::stages;
use crate::tools::{Bench, CHROMIUM, assert_near};

const POINTING: &str = "
    const canvas = document.getElementById('canvas');
    const middle = selector => {
        const { x, y, width, height } = canvas.querySelector(selector).getBoundingClientRect();
        return [x + width / 2, y + height / 2];
    };
    const point = (Kind, type, [clientX, clientY], more) => document.elementFromPoint(clientX, clientY)
        .dispatchEvent(new Kind(type, { clientX, clientY, bubbles: true, ...more }));
    const highlighted = () => [...canvas.querySelectorAll('.highlight')].map(element => element.dataset.id);";

#[test]
fn it_steps_highlights_pans_and_zooms() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let run = stages::run();
    let mut steps = vec![ReportStep::new("import", vec![&run[0], &run[1]])];
    let names = ["place", "ports", "routing-graph", "route", "order", "nudge"];
    steps.extend(names.iter().zip(&run[2..]).map(|(name, made)| ReportStep::new(name, vec![made])));
    steps[6].time = Some(Duration::from_micros(2_500));
    let script = "
        const sheet = () => document.querySelector('section:not([hidden])').innerText.replace(/\\s+/g, ' ').trim();
        const seen = { last: sheet() };
        point(PointerEvent, 'pointermove', middle('#node-n0'));
        seen.node = highlighted();
        const [x, y] = middle('#edge-e2');
        point(PointerEvent, 'pointermove', [x, y + 3]);
        seen.edge = highlighted();

        const width = () => canvas.querySelector('#node-n1').getBoundingClientRect().width;
        const [before, place] = [width(), middle('#node-n1')];
        const shift = () => middle('#node-n1').map((value, axis) => value - place[axis]);
        point(WheelEvent, 'wheel', place, { deltaY: -500 * Math.LN2 });
        seen.zoomed = [100 * width() / before, shift()];
        point(PointerEvent, 'pointerdown', [600, 400]);
        point(PointerEvent, 'pointermove', [630, 380]);
        point(PointerEvent, 'pointerup', [630, 380]);
        seen.panned = shift();
        document.getElementById('fit').click();
        seen.fitted = shift();

        document.querySelectorAll('nav button')[2].click();
        dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight' }));
        seen.stepped = [sheet().split(' ')[0], canvas.querySelectorAll('.channel').length];
        seen.loaded = performance.getEntriesByType('resource').length;
        return seen;";
    let seen =
        bench.in_browser(&report("two", &steps, &WriteOptions::default()).unwrap(), &[POINTING, script].concat());
    let figures = "crossings 0 bends 0 length 80 variance 0 area 6400 aspect 4.00 delta 12.0 time 2.5 ms";
    assert_eq!(seen["last"], format!("nudge nodes 2 edges 2 {figures}"), "{seen}");
    assert_eq!(json!([seen["node"], seen["edge"]]), json!([["e1", "e2", "n0"], ["e2", "n0", "n1"]]));
    assert_near(
        &json!([seen["zoomed"], seen["panned"], seen["fitted"]]),
        &[200.0, 0.0, 0.0, 30.0, -20.0, 0.0, 0.0],
        2.0,
    );
    assert_eq!(json!([seen["stepped"], seen["loaded"]]), json!([["routing-graph", 1], 0]));
}

#[test]
fn markup_stays_text() {
    let Some(bench) = Bench::with(&[CHROMIUM]) else { return };
    let (artifacts, all) = (Sample::of_texts(&MARKUP).into_artifacts(), MARKUP.concat());
    let mut step = ReportStep::new(&all, artifacts.iter().collect());
    (step.options, step.warnings) = (all.clone(), vec![all.clone()]);
    let script = "
        const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
        point(PointerEvent, 'pointermove', middle('.node:nth-child(3)'));
        return [texts('.node text'), texts('h1, nav b, code, .warning'), highlighted(), texts('a, img'), 'ran' in window];";
    let seen =
        bench.in_browser(&report(&all, &[step], &WriteOptions::default()).unwrap(), &[POINTING, script].concat());
    assert_eq!(seen, json!([MARKUP, [all, all, all, all], [MARKUP[2], MARKUP[2]], [], false]));
}
