interface Appointment {
  time: number;
  action: () => void;
}

/** Actions that wait for a moment of the machine's time, in microseconds. */
export class Scheduler {
  /** The earliest first; of equals, the one made first. */
  private readonly appointments: Appointment[] = [];

  /** Infinity if nothing waits. */
  get nextTime(): number {
    return this.appointments[0]?.time ?? Infinity;
  }

  /** Gives the function that cancels the action. */
  at(time: number, action: () => void): () => void {
    const { appointments } = this;
    const appointment = { time, action };
    appointments.splice(
      appointments.findLastIndex((each) => each.time <= time) + 1,
      0,
      appointment,
    );
    return () => {
      if (appointments.includes(appointment))
        appointments.splice(appointments.indexOf(appointment), 1);
    };
  }

  /** An action that these actions schedule waits for the next call, so that this one ends. */
  runDue(now: number): void {
    for (let left = this.appointments.length; left > 0 && this.nextTime <= now; left--) {
      this.appointments.shift()!.action();
    }
  }
}
