package dev.pisup.bridge;

import dev.pisup.ansi.text.Visible;
import dev.pisup.supervisor.agent.AgentException;
import dev.pisup.supervisor.agent.Conversation;
import dev.pisup.supervisor.agent.Note;
import dev.pisup.supervisor.agent.Session;

/** The {@link Conversation} port; the other end is conversation.ts. */
final class PiConversation implements Conversation {
  private final PiAgent pi;
  private volatile boolean endsWithRun;

  PiConversation(PiAgent pi) {
    this.pi = pi;
  }

  @Override
  public void sendAsUser(String text) {
    pi.tell("sendAsUser", Link.object().put("text", text));
  }

  @Override
  public void send(Note note, Delivery delivery) {
    String deliverAs =
        switch (delivery) {
          case STEER -> "steer";
          case FOLLOW_UP -> "followUp";
        };
    pi.tell(
        "send",
        Link.object()
            .put("type", note.type())
            // pi shows this one, and a model may have written it.
            .put("text", Visible.lines(note.text()))
            .put("deliverAs", deliverAs));
  }

  @Override
  public boolean endsWithRun() {
    return endsWithRun;
  }

  void setEndsWithRun(boolean endsWithRun) {
    this.endsWithRun = endsWithRun;
  }

  @Override
  public boolean hasQueuedMessages() throws AgentException, InterruptedException {
    return pi.ask("hasQueuedMessages", Link.object()).asBoolean();
  }

  @Override
  public boolean isNamed() throws AgentException, InterruptedException {
    return pi.ask("isNamed", Link.object()).asBoolean();
  }

  @Override
  public void suggestName(Session session, String name) {
    pi.tell("suggestName", Link.object().put("session", session.id()).put("name", name));
  }
}
