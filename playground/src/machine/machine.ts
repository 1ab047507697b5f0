/** The machine view. It records the run in the background, and shows any one step of it. */

import { languageOf } from "../content.ts";
import { byId, counted, enable, onClick, setText } from "../dom.ts";
import { syntaxFor } from "../editor/syntax.ts";
import type { Workbench } from "../editor/workbench.ts";
import { type Link, Listing } from "../views/listing.ts";
import type { View } from "../views/view.ts";
import { type Picture, Recorder, type Recording } from "./recorder.ts";
import { caption, drawn, excerpt } from "./state.ts";

/** Recorded without being asked, since a run may be endless. */
const STEPS_AT_A_TIME = 5_000_000;
const PLAY_MILLISECONDS = 600;

const NOTHING: Recording = { steps: 0, hasEnded: false, wanted: "", complaint: "", error: null };

export class Machine implements View {
  private readonly recorder = new Recorder((reason) => this.fail(reason));
  private readonly listing: Listing;
  private readonly slider = byId("slider", HTMLInputElement);
  private readonly field = byId("machine-input", HTMLInputElement);
  /** What the recording was made from. */
  private loaded = "";
  private instructions: Link[] = [];
  private recording = NOTHING;
  private limit = STEPS_AT_A_TIME;
  private step = 0;
  /** The step against which changes are marked. */
  private since = 0;
  private isShown = false;
  private isRecording = false;
  private isDrawing = false;
  private moves = Promise.resolve();
  private player?: ReturnType<typeof setInterval>;

  constructor(private readonly workbench: Workbench) {
    this.listing = new Listing(byId("listing"), "Listing", workbench.source);
    const byHand = (id: string, move: () => unknown) => onClick(id, () => (this.pause(), move()));
    byHand("to-start", () => this.goTo(0));
    byHand("step-back", () => this.goTo(this.step - 1));
    byHand("step", () => this.goTo(this.step + 1));
    byHand("statement", () => this.nextStatement());
    byHand("to-end", () => this.goTo(this.recording.steps));
    onClick("play", () => (this.player ? this.pause() : this.play()));
    onClick("record-more", () => {
      this.limit = this.recording.steps + STEPS_AT_A_TIME;
      this.slider.focus();
      void this.record();
    });
    this.slider.addEventListener("input", () => {
      this.pause();
      this.goTo(this.slider.valueAsNumber);
    });
    byId("machine-question").addEventListener("submit", (event) => {
      event.preventDefault();
      void this.type();
    });
    workbench.source.onUpdate(({ docChanged }) => {
      if (docChanged) this.loaded = "";
    });
  }

  refresh(): void {
    this.isShown = true;
    const { source, toml, language } = this.workbench;
    const program = [source.text, language.name, toml.text] as const;
    const identity = JSON.stringify([source.uri, program]);
    if (identity !== this.loaded) return void this.load(program, identity);
    void this.draw();
    void this.record();
  }

  leave(): void {
    this.isShown = false;
    this.pause();
    // This may be called while the editor is being updated.
    queueMicrotask(() => {
      this.listing.pointAt();
      this.listing.unlink();
    });
  }

  private async load(program: readonly [string, string, string], identity: string): Promise<void> {
    this.recorder.abandon();
    [this.recording, this.limit, this.step, this.since] = [NOTHING, STEPS_AT_A_TIME, 0, 0];
    this.isRecording = this.isDrawing = false;
    [this.instructions, this.moves] = [[], Promise.resolve()];
    const loaded = await this.recorder.call("load", ...program);
    if ("obstacle" in loaded)
      return this.explain(`${loaded.obstacle}. Mend it to see the machine.`);
    [this.loaded, this.instructions] = [identity, loaded.instructions];
    this.explain("");
    const syntax = syntaxFor(languageOf({ lang: loaded.language }));
    this.listing.show(loaded.listing, loaded.instructions, syntax);
    void this.record();
    await this.draw();
  }

  private async record(): Promise<void> {
    if (this.isRecording) return;
    this.isRecording = true;
    while (this.isShown && this.canGoOn && this.recording.steps < this.limit) {
      const wasAtTheEnd = this.step === this.recording.steps;
      this.recording = await this.recorder.call("record");
      if (wasAtTheEnd) void this.draw();
      this.describe();
    }
    this.isRecording = false;
  }

  private get isLoaded(): boolean {
    return this.instructions.length > 0;
  }

  private get canGoOn(): boolean {
    const { hasEnded, error, wanted } = this.recording;
    return !hasEnded && !error && !wanted;
  }

  private async type(): Promise<void> {
    const [line, asked] = [this.field.value, this.recording.steps];
    if (!this.recording.wanted) return;
    this.field.value = "";
    this.recording = await this.recorder.call("type", line);
    if (this.recording.steps > asked) byId("step").focus();
    this.goTo(asked + 1);
    await this.record();
  }

  /** Each starts where the last one ended, however fast the button is pressed. */
  private nextStatement(): void {
    this.moves = this.moves.then(async () => {
      const from = this.step;
      if (this.isLoaded) this.goTo(await this.recorder.call("statement", from), from);
    });
  }

  private goTo(step: number, since = step - 1): void {
    this.step = Math.max(0, Math.min(step, this.recording.steps));
    this.since = Math.max(0, Math.min(since, this.step - 1));
    if (step > this.step && this.recording.wanted) {
      this.describe();
      this.field.focus();
    }
    void this.draw();
  }

  private play(): void {
    if (this.step === this.recording.steps && !this.recording.wanted) this.goTo(0);
    byId("play").textContent = "Pause";
    this.player = setInterval(() => {
      if (this.step === this.recording.steps) this.pause();
      this.goTo(this.step + 1);
    }, PLAY_MILLISECONDS);
  }

  private pause(): void {
    clearInterval(this.player);
    this.player = undefined;
    setText(byId("play"), "Play");
  }

  /** One picture at a time, so that dragging the slider leaves no queue. */
  private async draw(): Promise<void> {
    if (this.isDrawing || !this.isLoaded) return;
    this.isDrawing = true;
    for (let drawnStep; drawnStep !== this.step;) {
      drawnStep = this.step;
      this.describe();
      this.paint(await this.recorder.call("show", this.step, this.since), drawnStep);
    }
    this.isDrawing = false;
  }

  private paint(picture: Picture, step: number): void {
    const { steps, hasEnded, error } = this.recording;
    const isOver = step === steps && hasEnded;
    const { doc } = this.workbench.source.view.state;
    const span = isOver ? undefined : this.instructions[picture.location];
    // The source has been changed, and is about to be loaded again.
    if (!this.loaded) return;
    const failure = step === steps ? error : null;
    byId("caption").replaceChildren(...caption(picture, span && doc.lineAt(span.from), failure));
    byId("excerpt").replaceChildren(...(span ? excerpt(doc.lineAt(span.from), span) : []));
    byId("state").replaceChildren(...drawn(picture));
    const screen = byId("screen");
    screen.textContent = picture.output;
    screen.scrollTop = screen.scrollHeight;
    if (this.isShown) this.listing.pointAt(isOver ? undefined : picture.location);
  }

  private describe(): void {
    const { steps, wanted, complaint, hasEnded, error } = this.recording;
    const [isAtTheEnd, isWhole] = [this.step === steps, hasEnded || error !== null];
    const place = `${this.step.toLocaleString("en")} of ${counted(steps, "step")}`;
    const position = isWhole ? place : `${place} so far`;
    setText(byId("position"), position);
    Object.assign(this.slider, { max: steps, value: this.step, ariaValueText: position });
    for (const id of ["to-start", "step-back"]) enable(id, this.step > 0);
    for (const id of ["statement", "to-end"]) enable(id, !isAtTheEnd);
    enable("step", !isAtTheEnd || Boolean(wanted));
    byId("record-more").hidden = !this.canGoOn || steps < this.limit;
    byId("machine-question").hidden = !(wanted && isAtTheEnd);
    setText(byId("machine-wanted"), `Enter ${wanted}`);
    setText(byId("machine-complaint"), complaint);
  }

  private fail(reason: string): void {
    [this.loaded, this.instructions] = ["", []];
    this.explain(`The machine view has failed: ${reason}. It starts again at your next change.`);
  }

  private explain(text: string): void {
    setText(byId("machine-message"), text);
    [byId("machine-message").hidden, byId("machine-parts").hidden] = [!text, Boolean(text)];
  }
}
