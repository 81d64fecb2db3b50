-- Reports as a user meets them in Chromium: at first sight, under fingers, and after Back.
local browser = require "browser"
local pliant = require "pliant"
local report_support = require "report_support"
local support = require "support"

local succeed = support.succeed

local CHART = ".chart:nth-child(2) .plot"

describe("a report in use", function()
  support.use_scratch_folder(before_each, after_each)

  it("scrolls under one finger, zooms under two, and shows how to zoom out", function()
    pliant.run(support.load_disc(), support.path("out"))
    local seen = browser.use(([[
      const chart = %q, picture = "#pictures canvas";
      const view = () => look(() => ({
        times: page.charts[1].box.x, camera: page.stage.camera, scroll: scrollY,
        clock: texts("#clock")[0], magnified: visualViewport.scale,
        sign: all("#focus")[0].checkVisibility() ? texts("#focus-times")[0] : "",
      }));
      const after = async (selector, ...fingers) => {
        await reach(selector);
        const { scroll } = await view();
        await touch(selector, ...fingers);
        const now = await view();
        return { ...now, scroll: now.scroll - scroll };
      };
      await hold(390, 800, true);
      await open("out/report.html");
      seen.pastChart = await after(chart, [ [0.55, 0.9], [0.57, 0.1] ]);
      seen.pastPicture = await after(picture, [ [0.5, 0.8], [0.52, 0.3] ]);
      seen.tapped = await after(chart, [ [0.4, 0.5] ]);
      seen.swiped = await after(chart, [ [0.3, 0.5], [0.8, 0.5] ]);
      await tap("#focus-reset");
      seen.reset = await view();
      seen.spread = await after(chart, [ [0.45, 0.5], [0.35, 0.5] ], [ [0.65, 0.5], [0.75, 0.5] ]);
      seen.closed = await after(chart, [ [0.2, 0.5], [0.5, 0.5] ], [ [0.9, 0.5], [0.6, 0.5] ]);
      const under = () => look((one) => {
        const { left, top, width, height } = all(one)[0].getBoundingClientRect();
        return page.stage.pictures[0]
          .locate({ clientX: left + 0.3 * width, clientY: top + height / 2 });
      }, picture);
      seen.before = await under();
      seen.pinched = await after(picture, [ [0.3, 0.4], [0.3, 0.2] ], [ [0.3, 0.6], [0.3, 0.8] ]);
      seen.after = await under();
      seen.panned = await after(picture, [ [0.5, 0.7], [0.5, 0.4] ]);
      await tap(picture);
      seen.readout = await look(() => texts("#readout")[0]);]]):format(CHART))

    for _, name in ipairs { "pastChart", "pastPicture", "tapped", "reset", "closed" } do
      local view = seen[name]
      assert.near(0, view.times[1], 1e-6)
      assert.near(0.6, view.times[2], 1e-6)
      assert.same({ "", { zoom = 1, x = 0.5, y = 0.5 } }, { view.sign, view.camera })
    end
    assert.is_true(seen.pastChart.scroll > 50 and seen.pastPicture.scroll > 50)
    assert.same({ "t = 0.6", "t = 0.2" }, { seen.pastChart.clock, seen.tapped.clock })
    assert.near(0.6 * 0.55, seen.swiped.times[2] - seen.swiped.times[1], 0.04)
    assert.near(0.6 / 2, seen.spread.times[2] - seen.spread.times[1], 0.005)
    assert.matches("only t = 0.1%d+ to 0.4%d+", seen.spread.sign)
    assert.near(3, seen.pinched.camera.zoom, 0.05)
    assert.near(seen.before.x, seen.after.x, 0.005)
    assert.near(seen.before.y, seen.after.y, 0.005)
    assert.near(seen.pinched.camera.y - 0.3 / 3, seen.panned.camera.y, 0.02)
    for _, view in ipairs { seen.spread, seen.pinched, seen.panned } do
      assert.same({ 0, 1, "t = 0.2" }, { view.scroll, view.magnified, view.clock })
    end
    assert.matches("pressure ≈", seen.readout)
  end)

  it("compares long names and unlike times, and agrees with its controls after Back", function()
    local long = "red_cell_in_a_narrow_channel_at_high_resolution_with_G=%s_and_the_usual_walls"
    local folders = { support.path(long:format(1)), support.path(long:format(2)) }
    pliant.run(support.load_disc { G = 1, ["time.stop"] = 0.4 }, folders[1])
    pliant.run(support.load_disc { G = 2, ["time.stop"] = 0.3 }, folders[2])
    pliant.report(folders, support.path("both.html"))
    support.write("other.html", "<p>Another page</p>")
    local seen = browser.use [[
      await hold(390, 800, true);
      await open("both.html");
      seen.names = await look(() => texts("figcaption > span"));
      seen.labels = await look(() => texts(".chart:first-child .values span"));
      seen.isCut = await look(() => document.documentElement.scrollWidth > 390
        || all(".values span, figcaption, #key label").some((n) => n.scrollWidth > n.clientWidth));
      const overlayAt = (stop) => look((index) => {
        const { pen } = page.stage.pictures[0], dashed = [];
        pen.stroke = () => pen.getLineDash().length && dashed.push(pen.strokeStyle);
        enter("#slider", index);
        delete pen.stroke;
        return { caption: texts("figcaption")[0], dashed, second: page.all[1].colour };
      }, stop);
      await look(() => enter("[name=field]", "pressure"));
      for (const control of ["[name=mesh]", "[name=overlay]"]) {
        await reach(control);
        await tap(control);
      }
      seen.apart = await overlayAt(2);
      seen.together = await overlayAt(1);
      await reach("#key input");
      await tap("#key input");
      await open("other.html");
      await back();
      const view = () => look(() => ({
        sum: lookAt().sum, pictures: all("#pictures canvas").length,
        texts: texts("#clock, #legend-name, #legend-ticks, figcaption"),
      }));
      seen.shown = await view();
      await look(() => all("#key, #controls, #slider").forEach((control) =>
        ["change", "input"].forEach((type) => control.dispatchEvent(new Event(type)))));
      seen.asked = await view();]]
    assert.same({ "…_G=1…", "…_G=2…" }, seen.names)
    assert.same({ "…_G=1…: disc", "…_G=2…: disc" }, seen.labels)
    assert.is_false(seen.isCut)
    assert.matches("not at t = 0.4.*G=2…: t = 0.3 $", seen.apart.caption)
    assert.same({ seen.apart.second }, seen.apart.dashed)
    assert.equal("All outlines are at t = 0.2", seen.together.caption)
    assert.same({}, seen.together.dashed)
    assert.same(seen.asked, seen.shown)
  end)

  it("has warnings, changes, the command and a notice in the first screen", function()
    support.write_disc(report_support.ACTING .. "; case.adapt, case.time.step = false, 0.05")
    support.shell [[
      pliant run disc.lua -o out --set time.stop=0.1
      AT=4 DO='kill -TERM $RUN' pliant run disc.lua -o out --resume \
        --set solids.disc.shear_modulus=5 || cp out/report.html stopped.html
      pliant run disc.lua -o out --force --set boundaries.inlet=slip]]
    local seen = browser.use [[
      const inSight = () => look(() => all("#notice, header :is(.badge, .flag, p, li)")
        .filter((node) => node.getBoundingClientRect().bottom < innerHeight)
        .map((node) => node.innerText).join("|"));
      await hold(390, 800, true);
      await open("stopped.html");
      seen.stopped = await inSight();
      await open("out/report.html");
      seen.forced = await inSight();]]
    for _, words in ipairs {
      "^interrupted|%d warnings?|changed on resuming|", "solids.disc.shear_modulus = 5|began ",
      "SIGTERM.*cd .* && pliant run %-%-resume", "shear_modulus: from 0.1 to 5",
      "time.stop changed from 0.1 to 0.6", "|Warning: the mesh does not resolve",
    } do assert.matches(words, seen.stopped) end
    assert.not_matches("G = ", seen.stopped)
    assert.matches("^These are the results of an earlier run.*no boundary inlet", seen.forced)
  end)

  it("marks a clipped colour bar, and tells a solid that left from one that is lost", function()
    report_support.write_channel()
    local state = support.first_state(support.load_disc())
    state:set("velocity", function() return 1, 0 end)
    state:set("pressure", function(x, y) return x == 0 and y == 0 and -7 or math.min(x, 0.8) end)
    pliant.make_folder(support.path("peak/states"))
    pliant.write(state, support.path("peak/states/step-0000000.h5"))
    succeed [[
      pliant run channel.lua -o left; pliant report peak; mkdir lost
      printf '%s\n' t,e_vol,a_area,a_e_vol,b_area,b_e_vol 0,0,1,0,1,0 1,-0.5,0,-1,1,0 \
        >lost/history.csv
      pliant report lost]]
    local seen = browser.use [[
      await hold(1300, 900, false);
      await open("peak/report.html");
      const signs = (field) => look((name) => {
        enter("[name=field]", name);
        return [...texts("#clipped span"),
          ...all("#legend-below, #legend-above").map((point) => point.checkVisibility())];
      }, field);
      seen.pressure = await signs("pressure");
      seen.speed = await signs("speed");
      for (const [name, column] of [ ["left", "e_vol"], ["lost", "a_e_vol"] ]) {
        await open(`${name}/report.html`);
        seen[name] = await look((one) => ({
          remark: texts(".departure")[0], range: extentOf([page.all[0].curves.get(one).values]),
          last: valuesOf(one)[0], outside: valuesOf("cell_outside"),
        }), column);
      }]]
    assert.same({ "clipped: down to −7", "", true, false }, seen.pressure)
    assert.same({ "", "", false, false }, seen.speed)
    local from, to = seen.left.remark:match("^cell has left.* t = ([%d.]+) and t = ([%d.]+)%.$")
    assert.near(0.2, tonumber(from), 0.06)
    assert.near(0.6, tonumber(to), 0.06)
    for _, value in ipairs { seen.left.last, table.unpack(seen.left.range) } do
      assert.near(0, value, 5e-3)
    end
    assert.near(1, seen.left.outside[1], 5e-3)
    assert.same({ "a has no area from t = 1 on.", -1 }, { seen.lost.remark, seen.lost.last })
  end)
end)
