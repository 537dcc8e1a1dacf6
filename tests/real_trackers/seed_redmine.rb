# Fills a copy of Redmine's database for check_redmine.py, and prints the user's key.
Setting.rest_api_enabled = '1'
user = User.create!(login: 'tester', firstname: 'Test', lastname: 'User', admin: true,
                    mail: 'tester@example.org', password: 'only-for-this-test')
User.current = user
bug, feature = Tracker.find_by!(name: 'Bug'), Tracker.find_by!(name: 'Feature')
severity = IssueCustomField.create!(name: 'Severity', field_format: 'list', is_for_all: true,
                                    possible_values: %w[Critical Major Minor], trackers: [bug])
project = Project.create!(name: 'App', identifier: 'app', is_public: true, trackers: [bug, feature],
                          enabled_module_names: ['issue_tracking'])
versions = %w[1.0 1.1].map { |name| project.versions.create!(name: name) }
status = IssueStatus.all.index_by(&:name)

(1..250).each do |n|
  issue = Issue.new(project: project, tracker: n % 5 == 0 ? feature : bug, author: user,
                    subject: "Issue #{n}", is_private: n % 25 == 1,
                    fixed_version: versions[n > 100 ? 1 : 0])
  issue.custom_field_values = { severity.id => severity.possible_values[n % 3] }
  issue.notify = false
  issue.save!
  created = Time.utc(2025, 3, 3, 9) + n * 7.hours
  # Every fourth is open, and every eighth was reopened, which keeps its closing date.
  name = n % 4 == 0 ? 'New' : n % 7 == 0 ? 'Rejected' : 'Closed'
  closed = n % 8 == 4 ? nil : created + (5 + n % 40).hours
  issue.update_columns(created_on: created, updated_on: closed || created, closed_on: closed,
                       status_id: status[name].id)
end
puts user.api_key
