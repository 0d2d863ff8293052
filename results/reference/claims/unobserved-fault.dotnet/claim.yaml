name: unobserved-fault

claim:
  group: Failure
  title: An ignored Task fails silently
  statement: The fault of an ignored Task shows only through UnobservedTaskException, after a garbage collection.
  dotnet: A discarded Task that throws, with a handler on TaskScheduler.UnobservedTaskException.
  conditions: >-
    The task fails after 10 ms. Events are counted half a second later, and again after a forced collection. The
    runtime has its default settings, and no debugger or tracing is attached.
  criterion:
    - says: After a collection, the event reports the fault.
      check: { metric: events_after_collection, of: ignored, above: 0 }
    - says: Before it, there is no event.
      check: { metric: events_before_collection, of: ignored, below: 1 }
    - says: The process ends well.
      check: { metric: exit_status, of: ignored, below: 1 }
  control:
    - says: An awaited Task raises no event, even after a collection.
      check: { metric: events_after_collection, of: awaited, below: 1 }
    - says: Its caller catches the fault.
      check: { metric: caught, of: awaited, above: 0 }
  advice:
    holds: Observe every Task yourself, since the event comes only when the collector gets to it.

probe: { class: UnobservedFault, methods: [ignored, awaited] }
repeats: 3
