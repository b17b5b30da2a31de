#include "exr_tasks.hpp"

#include "support/tasks.hpp"

#include <IlmThreadPool.h>

#include <condition_variable>
#include <deque>
#include <mutex>

namespace {

void perform(IlmThread::Task* task) {
  IlmThread::TaskGroup* group = task->group();
  task->execute();
  delete task; // NOLINT(cppcoreguidelines-owning-memory)
  if (group != nullptr) {
    group->finishOneTask();
  }
}

/// OpenEXR hands over tasks one at a time, and does not help while it waits for them. So a task is
/// queued only if a helper is there to take it.
class task_queue final : public IlmThread::ThreadPoolProvider {
public:
  [[nodiscard]] int numThreads() const override { return 1; }
  void setNumThreads(int /*count*/) override {}
  void finish() override {}

  void addTask(IlmThread::Task* task) override {
    std::unique_lock lock{mutex_};
    if (tasks_.size() < helpers_) {
      tasks_.push_back(task);
      changed_.notify_one();
    } else {
      lock.unlock();
      perform(task);
    }
  }

  void help_until(const bool& is_over) {
    std::unique_lock lock{mutex_};
    for (++helpers_; !is_over || !tasks_.empty();) {
      if (tasks_.empty()) {
        changed_.wait(lock);
        continue;
      }
      IlmThread::Task* task = tasks_.front();
      tasks_.pop_front();
      lock.unlock();
      perform(task);
      lock.lock();
    }
    --helpers_;
  }

  void end(bool& is_over) {
    const std::scoped_lock lock{mutex_};
    is_over = true;
    changed_.notify_all();
  }

private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<IlmThread::Task*> tasks_;
  std::size_t helpers_ = 0;
};

task_queue& the_queue() {
  static task_queue& queue = []() -> task_queue& {
    auto* made = new task_queue; // OpenEXR's pool takes it over.
    IlmThread::ThreadPool::globalThreadPool().setThreadProvider(made);
    return *made;
  }();
  return queue;
}

} // namespace

void with_exr_helpers(const pb::executor& workers, const std::function<void()>& call) {
  task_queue& queue = the_queue();
  bool is_over = false;
  run_tasks(workers, workers.workers(), [&](std::size_t i) {
    if (i != 0) {
      queue.help_until(is_over);
      return;
    }
    const std::unique_ptr<bool, std::function<void(bool*)>> ending{
        &is_over, [&](bool* flag) { queue.end(*flag); }};
    call();
  });
}

int exr_threads_for(const pb::executor& workers) {
  the_queue();
  return workers.workers() > 1 ? static_cast<int>(workers.workers()) : 0;
}
